package spikejoule.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spikejoule.core.Core;
import spikejoule.core.Window;
import spikejoule.spike.Packet;

/** Runs one {@link Core} as an actor. If the core throws, the run ends with that exception. */
final class CoreActor extends AbstractBehavior<CoreActor.Command> {
  sealed interface Command {}

  record Begin(Window window) implements Command {}

  record Spikes(int slice, long window, Packet packet) implements Command {}

  private final RunCompletion completion;
  private @Nullable Core core;

  static Behavior<Command> create(Supplier<Core> core, RunCompletion completion) {
    return Behaviors.setup(context -> new CoreActor(context, core, completion));
  }

  private CoreActor(
      ActorContext<Command> context, Supplier<Core> factory, RunCompletion completion) {
    super(context);
    this.completion = completion;
    completion.guard(() -> core = factory.get());
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Spikes.class, this::onSpikes)
        .onMessage(Begin.class, this::onBegin)
        .build();
  }

  private Behavior<Command> onBegin(Begin message) {
    return completion.guard(() -> requireNonNull(core).begin(message.window()));
  }

  private Behavior<Command> onSpikes(Spikes message) {
    return completion.guard(
        () -> requireNonNull(core).receive(message.slice(), message.window(), message.packet()));
  }
}
