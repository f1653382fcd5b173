package spikejoule.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spikejoule.core.SectionBarrier;
import spikejoule.core.Window;
import spikejoule.spike.Packet;

/** Runs the cores of one section as an actor. If they throw, the run ends with that exception. */
final class SectionActor extends AbstractBehavior<SectionActor.Command> {
  sealed interface Command {}

  record Begin(Window window) implements Command {}

  record Spikes(int section, long window, Packet packet) implements Command {}

  private final RunCompletion completion;
  private @Nullable SectionBarrier section;

  static Behavior<Command> create(Supplier<SectionBarrier> section, RunCompletion completion) {
    return Behaviors.setup(context -> new SectionActor(context, section, completion));
  }

  private SectionActor(
      ActorContext<Command> context, Supplier<SectionBarrier> factory, RunCompletion completion) {
    super(context);
    this.completion = completion;
    completion.guard(() -> section = factory.get());
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Spikes.class, this::onSpikes)
        .onMessage(Begin.class, this::onBegin)
        .build();
  }

  private Behavior<Command> onBegin(Begin message) {
    return completion.guard(() -> requireNonNull(section).begin(message.window()));
  }

  private Behavior<Command> onSpikes(Spikes message) {
    return completion.guard(
        () ->
            requireNonNull(section).receive(message.section(), message.window(), message.packet()));
  }
}
