package spikejoule.engine;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Runs jobs on actors. There is one actor system for each number of threads. It starts in the
 * background when first asked for, serves every later run, and never keeps the JVM alive.
 */
public final class Engine {
  private static final Map<Integer, Engine> ENGINES = new ConcurrentHashMap<>();

  private sealed interface Command {}

  private record Run(Job<?> job, Outcome outcome) implements Command {}

  private final CompletableFuture<ActorSystem<Command>> system;

  private Engine(int threads) {
    system =
        CompletableFuture.supplyAsync(
            () -> ActorSystem.create(guardian(), "spikejoule", config(threads)),
            task -> {
              Thread thread = new Thread(task, "spikejoule-start");
              thread.setDaemon(true);
              thread.start();
            });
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
  public void run(Job<?> job) {
    Outcome outcome = new Outcome();
    system.join().tell(new Run(job, outcome));
    outcome.await();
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
                            .guard(() -> context.spawnAnonymous(parent(run.job(), run.outcome()))))
                .build());
  }

  /** The parent of a run's actors, which takes them with it when the run ends. */
  private static <R> Behavior<Boolean> parent(Job<R> job, Outcome outcome) {
    return Behaviors.setup(
        context -> {
          context.pipeToSelf(outcome.ended(), (done, failure) -> true);
          Dealer<R> dealer = new Dealer<>(job, outcome);
          for (int replica = 0; replica < job.replicas(); replica++) {
            context.watch(context.spawn(HostActor.create(job, dealer, outcome), "host-" + replica));
          }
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
