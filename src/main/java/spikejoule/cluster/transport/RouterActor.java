package spikejoule.cluster.transport;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.io.BinaryReader;

/**
 * Keeps a reliable link to and from each peer, and passes each incoming message to the handler of
 * its channel.
 */
final class RouterActor extends AbstractBehavior<Object> {
  static final String NAME = "router";

  record Send(Peer to, LinkActor.Message message) {}

  record PeerLost(Peer peer) {}

  private final Peer self;
  private final Membership membership;
  private final Map<Long, MessageHandler> handlers;
  private final Map<Peer, ActorRef<LinkActor.Command>> outgoing = new HashMap<>();
  private final Map<Peer, ActorRef<ConsumerController.Command<byte[]>>> incoming = new HashMap<>();

  /** It accepts any object, because other nodes' producer controllers send to it directly. */
  static Behavior<Object> create(
      Peer self, Membership membership, Map<Long, MessageHandler> handlers) {
    return Behaviors.setup(context -> new RouterActor(context, self, membership, handlers));
  }

  private RouterActor(
      ActorContext<Object> context,
      Peer self,
      Membership membership,
      Map<Long, MessageHandler> handlers) {
    super(context);
    this.self = self;
    this.membership = membership;
    this.handlers = handlers;
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(Send.class, this::onSend)
        .onMessage(ConsumerController.SequencedMessage.class, this::onSequenced)
        .onMessage(ConsumerController.<byte[]>deliveryClass(), this::onDelivery)
        .onMessage(PeerLost.class, this::onPeerLost)
        .build();
  }

  private Behavior<Object> onSend(Send send) {
    if (!membership.isGone(send.to())) {
      outgoing
          .computeIfAbsent(
              send.to(), peer -> getContext().spawnAnonymous(LinkActor.create(self, peer)))
          .tell(send.message());
    }
    return this;
  }

  @SuppressWarnings("unchecked") // Links carry nothing but bytes.
  private Behavior<Object> onSequenced(ConsumerController.SequencedMessage<?> message) {
    Peer from = Peer.ofId(message.producerId());
    if (!membership.isGone(from)) {
      incoming
          .computeIfAbsent(from, this::spawnConsumer)
          .tell((ConsumerController.Command<byte[]>) message);
    }
    return this;
  }

  private ActorRef<ConsumerController.Command<byte[]>> spawnConsumer(Peer peer) {
    ActorRef<ConsumerController.Command<byte[]>> controller =
        getContext().spawnAnonymous(ConsumerController.create());
    controller.tell(new ConsumerController.Start<>(getContext().getSelf().narrow()));
    membership.expect(peer);
    return controller;
  }

  private Behavior<Object> onDelivery(ConsumerController.Delivery<byte[]> delivery) {
    delivery.confirmTo().tell(ConsumerController.confirmed());
    Peer from = Peer.ofId(delivery.producerId());
    for (BinaryReader batch = new BinaryReader(delivery.message());
        batch.hasMore() && !membership.isGone(from); ) {
      MessageHandler handler = handlers.get(batch.whole());
      byte[] body = batch.bytes();
      if (handler != null) {
        handler.onMessage(from, body);
      }
    }
    return this;
  }

  private Behavior<Object> onPeerLost(PeerLost lost) {
    Stream.<@Nullable ActorRef<?>>of(outgoing.remove(lost.peer()), incoming.remove(lost.peer()))
        .filter(Objects::nonNull)
        .forEach(getContext()::stop);
    handlers.values().forEach(handler -> handler.onPeerLost(lost.peer()));
    return this;
  }
}
