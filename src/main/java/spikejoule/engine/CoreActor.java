package spikejoule.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spikejoule.core.Activity;
import spikejoule.core.Circuit;
import spikejoule.core.Core;
import spikejoule.core.Window;
import spikejoule.support.Packet;

/** A {@link Core} behind a mailbox. */
final class CoreActor extends AbstractBehavior<CoreActor.Command> implements Core.Outbox {
  sealed interface Command {}

  /** Sent to every core before any window, to name the cores by their numbers. */
  record Connect(List<ActorRef<Command>> cores) implements Command {}

  record Begin(Window window) implements Command {}

  record Spikes(int slice, long window, Packet packet) implements Command {}

  private final Circuit circuit;
  private final int number;
  private final ActorRef<HostActor.Command> host;
  private final Outcome outcome;
  private List<ActorRef<Command>> cores = List.of();
  private @Nullable Core core;

  static Behavior<Command> create(
      Circuit circuit, int number, ActorRef<HostActor.Command> host, Outcome outcome) {
    return Behaviors.setup(context -> new CoreActor(context, circuit, number, host, outcome));
  }

  private CoreActor(
      ActorContext<Command> context,
      Circuit circuit,
      int number,
      ActorRef<HostActor.Command> host,
      Outcome outcome) {
    super(context);
    this.circuit = circuit;
    this.number = number;
    this.host = host;
    this.outcome = outcome;
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Spikes.class, this::onSpikes)
        .onMessage(Begin.class, this::onBegin)
        .onMessage(Connect.class, this::onConnect)
        .build();
  }

  private Behavior<Command> onConnect(Connect message) {
    return outcome.guard(
        () -> {
          cores = message.cores();
          core = new Core(circuit, number, this);
        });
  }

  private Behavior<Command> onBegin(Begin message) {
    return outcome.guard(() -> requireNonNull(core).begin(message.window()));
  }

  private Behavior<Command> onSpikes(Spikes message) {
    return outcome.guard(
        () -> requireNonNull(core).receive(message.slice(), message.window(), message.packet()));
  }

  @Override
  public void send(int target, int slice, long window, Packet packet) {
    cores.get(target).tell(new Spikes(slice, window, packet));
  }

  @Override
  public void report(Activity activity) {
    host.tell(new HostActor.Report(activity));
  }
}
