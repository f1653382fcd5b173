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
import spikejoule.io.BinaryWriter;

/**
 * The letters for one peer. Akka's reliable delivery numbers them, cuts up large ones, sends lost
 * ones again and holds back while the peer is behind. Those that wait meanwhile travel as one
 * parcel.
 */
final class LinkActor extends AbstractBehavior<LinkActor.Command> {
  sealed interface Command {}

  /** {@code body} is not written after this. */
  record Message(long box, BinaryWriter body) implements Command {}

  private record Demand(ActorRef<byte[]> sendTo) implements Command {}

  private static final int PARCEL_BYTES = 1 << 17;

  private final Deque<Message> waiting = new ArrayDeque<>();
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
                    ClusterNode.address(peer.endpoint()) + "/user/" + RouterActor.NAME)));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Message.class, this::onOutgoing)
        .onMessage(Demand.class, this::onDemand)
        .build();
  }

  private Behavior<Command> onOutgoing(Message message) {
    waiting.add(message);
    return flush();
  }

  private Behavior<Command> onDemand(Demand demand) {
    sendTo = demand.sendTo();
    return flush();
  }

  private Behavior<Command> flush() {
    if (sendTo != null && !waiting.isEmpty()) {
      BinaryWriter parcel = new BinaryWriter();
      while (!waiting.isEmpty() && parcel.size() < PARCEL_BYTES) {
        Message message = waiting.remove();
        parcel.whole(message.box()).bytes(message.body().toArray());
      }
      sendTo.tell(parcel.toArray());
      sendTo = null;
    }
    return this;
  }
}
