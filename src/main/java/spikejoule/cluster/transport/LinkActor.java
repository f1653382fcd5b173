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
 * Sends this node's messages to one peer. Akka's reliable delivery numbers them, splits large ones,
 * resends lost ones and waits while the peer is behind. Messages that queue up meanwhile are sent
 * as one batch.
 */
final class LinkActor extends AbstractBehavior<LinkActor.Command> {
  sealed interface Command {}

  /** The sender must not write to {@code body} afterwards. */
  record Message(long channel, BinaryWriter body) implements Command {}

  private record Demand(ActorRef<byte[]> sendTo) implements Command {}

  private static final int BATCH_BYTES = 1 << 17;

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
      BinaryWriter batch = new BinaryWriter();
      while (!waiting.isEmpty() && batch.size() < BATCH_BYTES) {
        Message message = waiting.remove();
        batch.whole(message.channel()).bytes(message.body().toArray());
      }
      sendTo.tell(batch.toArray());
      sendTo = null;
    }
    return this;
  }
}
