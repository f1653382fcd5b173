package spikejoule.cluster.transport;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.Behavior;
import akka.actor.typed.delivery.ProducerController;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import spikejoule.io.WireOut;

/**
 * The letters for one peer. Akka's reliable delivery numbers them, cuts up large ones, sends lost
 * ones again and holds back while the peer is behind. Those that wait meanwhile travel as one
 * parcel.
 */
final class LinkActor extends AbstractBehavior<LinkActor.Command> {
  sealed interface Command {}

  /** {@code body} is not written after this. */
  record Letter(long box, WireOut body) implements Command {}

  private record Demand(ActorRef<byte[]> sendTo) implements Command {}

  private static final int PARCEL_BYTES = 1 << 17;

  private final Deque<Letter> waiting = new ArrayDeque<>();
  private @Nullable ActorRef<byte[]> sendTo;

  static Behavior<Command> create(Peer self, Peer peer) {
    return Behaviors.setup(context -> new LinkActor(context, self, peer));
  }

  private LinkActor(ActorContext<Command> context, Peer self, Peer peer) {
    super(context);
    ActorRef<ProducerController.Command<byte[]>> controller =
        context.spawn(
            ProducerController.create(byte[].class, self.id(), Optional.empty()), "controller");
    controller.tell(
        new ProducerController.Start<>(
            context.messageAdapter(
                ProducerController.<byte[]>requestNextClass(),
                next -> new Demand(next.sendNextTo()))));
    controller.tell(
        new ProducerController.RegisterConsumer<>(
            ActorRefResolver.get(context.getSystem())
                .resolveActorRef(
                    ClusterNode.address(peer.endpoint()) + "/user/" + PostActor.NAME)));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Letter.class, this::onLetter)
        .onMessage(Demand.class, this::onDemand)
        .build();
  }

  private Behavior<Command> onLetter(Letter letter) {
    waiting.add(letter);
    return flush();
  }

  private Behavior<Command> onDemand(Demand demand) {
    sendTo = demand.sendTo();
    return flush();
  }

  private Behavior<Command> flush() {
    if (sendTo != null && !waiting.isEmpty()) {
      WireOut parcel = new WireOut();
      while (!waiting.isEmpty() && parcel.size() < PARCEL_BYTES) {
        Letter letter = waiting.remove();
        parcel.whole(letter.box()).bytes(letter.body().toArray());
      }
      sendTo.tell(parcel.toArray());
      sendTo = null;
    }
    return this;
  }
}
