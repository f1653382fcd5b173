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
import spikejoule.support.Threads;

/**
 * Runs jobs on actors. There is one actor system for each number of threads. It starts in the
 * background when first asked for, serves every later run, and never keeps the JVM alive.
 */
public final class Engine {
  private static final Map<Integer, Engine> ENGINES = new ConcurrentHashMap<>();

  private sealed interface Command {}

  /** {@code spawn} starts the actors, as children of the one that it is given. */
  private record Run(Consumer<ActorContext<?>> spawn, RunCompletion outcome) implements Command {}

  private final CompletableFuture<ActorSystem<Command>> system;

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
    system
        .join()
        .tell(
            new Run(
                parent -> {
                  for (int replica = 0; replica < job.replicas(); replica++) {
                    parent.watch(
                        parent.spawn(
                            HostActor.create(job, sampleQueue, outcome), "host-" + replica));
                  }
                },
                outcome));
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
  public LocalCores host(
      CompiledNetwork compiled,
      IntPredicate here,
      Core.Outbox beyond,
      CompletableFuture<Boolean> ended) {
    RunCompletion outcome = new RunCompletion(ended);
    CompletableFuture<LocalCores> localCores = new CompletableFuture<>();
    system
        .join()
        .tell(
            new Run(
                parent ->
                    localCores.complete(new LocalCores(parent, compiled, here, beyond, outcome)),
                outcome));
    Threads.await(CompletableFuture.anyOf(localCores, ended));
    return localCores.join();
  }

  private static Config config(int threads) {
    ClassLoader loader = Engine.class.getClassLoader();
    return ConfigFactory.parseMap(Map.of("spikejoule.threads", threads))
        .withFallback(ConfigFactory.parseResources(loader, "spikejoule/engine.conf"))
        .withFallback(ConfigFactory.defaultReference(loader))
        .resolve();
  }

  private static Behavior<Command> guardian() {
    return Behaviors.setup(
        context ->
            Behaviors.receive(Command.class)
                .onMessage(
                    Run.class,
                    run ->
                        run.outcome()
                            .guard(
                                () -> context.spawnAnonymous(parent(run.spawn(), run.outcome()))))
                .build());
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
