package spikejoule.engine;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.PacketSink;
import spikejoule.core.SectionActivity;
import spikejoule.support.Threads;

/**
 * Runs jobs on actors. There is one actor system for each number of threads. It starts in the
 * background when first asked for, serves every later run, and never keeps the JVM alive.
 */
public final class Engine {
  private static final Map<Integer, Engine> ENGINES = new ConcurrentHashMap<>();

  /** {@code spawn} starts the actors, as children of the one that it is given. */
  private record Run(Consumer<ActorContext<?>> spawn, RunCompletion completion) {}

  private final CompletableFuture<ActorSystem<Run>> system;

  private Engine(int threads) {
    system =
        Threads.start(
            "start",
            () -> ActorSystem.create(guardian(), "spikejoule", EngineConfig.setup(threads)));
  }

  /** Returns at once, so call it early and load the model meanwhile. */
  public static Engine withThreads(int threads) {
    return ENGINES.computeIfAbsent(threads, Engine::new);
  }

  /** Waits until the actor system has started. */
  public void awaitReady() {
    system.join();
  }

  /** Blocks until the last result has been taken. If an actor fails, this throws its exception. */
  public <R> void run(Job<R> job) {
    RunCompletion completion = new RunCompletion(new CompletableFuture<>());
    SampleQueue<R> sampleQueue = new SampleQueue<>(job, completion);
    start(
        completion,
        parent -> {
          for (int replica = 0; replica < job.replicas(); replica++) {
            parent.watch(
                parent.spawn(HostActor.create(job, sampleQueue, completion), "host-" + replica));
          }
        });
    try {
      completion.await();
    } finally {
      sampleQueue.close();
    }
  }

  /**
   * Starts the sections that {@code here} selects, for a host in another process. They run until
   * {@code ended} completes, and complete it exceptionally if they fail.
   */
  public LocalCores startCores(
      CompiledNetwork compiled,
      IntPredicate here,
      PacketSink packets,
      Consumer<SectionActivity> reports,
      CompletableFuture<Boolean> ended) {
    RunCompletion completion = new RunCompletion(ended);
    CompletableFuture<LocalCores> cores = new CompletableFuture<>();
    start(
        completion,
        parent ->
            cores.complete(new LocalCores(parent, compiled, here, packets, reports, completion)));
    Threads.await(CompletableFuture.anyOf(cores, ended));
    return cores.join();
  }

  private void start(RunCompletion completion, Consumer<ActorContext<?>> spawn) {
    system.join().tell(new Run(spawn, completion));
  }

  private static Behavior<Run> guardian() {
    return Behaviors.receive(
        (context, run) ->
            run.completion()
                .guard(() -> context.spawnAnonymous(parent(run.spawn(), run.completion()))));
  }

  /** The parent of a run's actors. It stops, and so stops them, when the run ends. */
  private static Behavior<Boolean> parent(
      Consumer<ActorContext<?>> spawn, RunCompletion completion) {
    return Behaviors.setup(
        context -> {
          context.pipeToSelf(completion.ended(), (done, failure) -> true);
          completion.guard(() -> spawn.accept(context));
          return Behaviors.receive(Boolean.class)
              .onAnyMessage(ended -> Behaviors.stopped())
              .onSignal(
                  Terminated.class,
                  signal -> {
                    completion.fail(
                        new IllegalStateException(
                            signal.getRef() + " stopped before the run ended"));
                    return Behaviors.stopped();
                  })
              .build();
        });
  }
}
