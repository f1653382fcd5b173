package spikejoule.engine;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Core;
import spikejoule.core.SliceActivity;
import spikejoule.support.Threads;

/**
 * Runs jobs on actors. There is one actor system for each number of threads. It starts in the
 * background when first asked for, serves every later run, and never keeps the JVM alive.
 */
public final class Engine {
  private static final Map<Integer, Engine> ENGINES = new ConcurrentHashMap<>();

  /** {@code spawn} starts the actors, as children of the one that it is given. */
  private record Run(Consumer<ActorContext<?>> spawn, RunCompletion outcome) {}

  private final CompletableFuture<ActorSystem<Run>> system;

  private Engine(int threads) {
    system =
        Threads.start("start", () -> ActorSystem.create(guardian(), "spikejoule", config(threads)));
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
    RunCompletion outcome = new RunCompletion(new CompletableFuture<>());
    SampleQueue<R> sampleQueue = new SampleQueue<>(job, outcome);
    start(
        outcome,
        parent -> {
          for (int replica = 0; replica < job.replicas(); replica++) {
            parent.watch(
                parent.spawn(HostActor.create(job, sampleQueue, outcome), "host-" + replica));
          }
        });
    try {
      outcome.await();
    } finally {
      sampleQueue.close();
    }
  }

  /**
   * Starts some cores of a chip whose host is elsewhere. They run until {@code ended} completes,
   * which their failure does too.
   */
  public LocalCores startCores(
      CompiledNetwork compiled,
      IntPredicate here,
      Core.PacketSink packets,
      Consumer<SliceActivity> reports,
      CompletableFuture<Boolean> ended) {
    RunCompletion outcome = new RunCompletion(ended);
    CompletableFuture<LocalCores> cores = new CompletableFuture<>();
    start(
        outcome,
        parent ->
            cores.complete(new LocalCores(parent, compiled, here, packets, reports, outcome)));
    Threads.await(CompletableFuture.anyOf(cores, ended));
    return cores.join();
  }

  private void start(RunCompletion outcome, Consumer<ActorContext<?>> spawn) {
    system.join().tell(new Run(spawn, outcome));
  }

  private static Config config(int threads) {
    ClassLoader loader = Engine.class.getClassLoader();
    return ConfigFactory.parseMap(Map.of("spikejoule.threads", threads))
        .withFallback(ConfigFactory.parseResources(loader, "spikejoule/engine.conf"))
        .withFallback(ConfigFactory.defaultReference(loader))
        .resolve();
  }

  private static Behavior<Run> guardian() {
    return Behaviors.receive(
        (context, run) ->
            run.outcome().guard(() -> context.spawnAnonymous(parent(run.spawn(), run.outcome()))));
  }

  /** The parent of a run's actors, which takes them with it when the run ends. */
  private static Behavior<Boolean> parent(Consumer<ActorContext<?>> spawn, RunCompletion outcome) {
    return Behaviors.setup(
        context -> {
          context.pipeToSelf(outcome.ended(), (done, failure) -> true);
          outcome.guard(() -> spawn.accept(context));
          return Behaviors.receive(Boolean.class)
              .onAnyMessage(ended -> Behaviors.stopped())
              .onSignal(
                  Terminated.class,
                  signal -> {
                    outcome.fail(
                        new IllegalStateException(
                            signal.getRef() + " stopped before the run ended"));
                    return Behaviors.stopped();
                  })
              .build();
        });
  }
}
