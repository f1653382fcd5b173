package spikejoule.cluster.transport;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.eventstream.EventStream;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.ClusterEvent;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Subscribe;
import akka.remote.artery.ThisActorSystemQuarantinedEvent;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Tracks who is in the cluster, by Akka's membership and failure detector. Thread-safe.
 *
 * <p>Any node downs a member that it cannot reach. Akka's split-brain resolver would stop the
 * survivor of two workers, and is not needed: workers hold nothing but copies, so two halves can do
 * no harm.
 */
final class Membership {
  static final String WORKER = "worker";

  /** Lets a node that was itself paused receive heartbeats again before it downs the others. */
  private static final Duration UNREACHABLE_GRACE = Duration.ofSeconds(1);

  /** By then gossip has named every live peer that sent this node a message. */
  private static final Duration GOSSIP_TIMEOUT = Duration.ofSeconds(30);

  private static final int MOST_GONE_PEERS = 10_000;

  private final ActorSystem<?> system;
  private final Cluster cluster;
  private final Consumer<Peer> onGone;
  private final Consumer<String> log;
  private final Set<Peer> gone = new LinkedHashSet<>();

  Membership(ActorSystem<?> system, Consumer<Peer> onGone, Consumer<String> log) {
    this.log = log;
    this.system = system;
    this.cluster = Cluster.get(system);
    this.onGone = onGone;
  }

  Behavior<Object> watcher() {
    return Behaviors.setup(
        context -> {
          cluster
              .subscriptions()
              .tell(
                  new Subscribe<>(
                      context.getSelf().narrow(), ClusterEvent.ClusterDomainEvent.class));
          system
              .eventStream()
              .tell(
                  new EventStream.Subscribe<>(
                      ThisActorSystemQuarantinedEvent.class, context.getSelf().narrow()));
          return Behaviors.receive(Object.class)
              .onMessage(ThisActorSystemQuarantinedEvent.class, this::onQuarantined)
              .onMessage(ClusterEvent.MemberEvent.class, this::onMemberEvent)
              .onMessage(ClusterEvent.UnreachableMember.class, this::onUnreachable)
              .onAnyMessage(other -> Behaviors.same())
              .build();
        });
  }

  private <T> Behavior<T> onMemberEvent(ClusterEvent.MemberEvent event) {
    if (!isIn(event.member())) {
      lose(Peer.of(event.member().uniqueAddress()));
    }
    return Behaviors.same();
  }

  private <T> Behavior<T> onUnreachable(ClusterEvent.UnreachableMember event) {
    later(
        UNREACHABLE_GRACE,
        () -> {
          if (cluster.state().getUnreachable().contains(event.member())) {
            log.accept(
                "gave up " + Peer.of(event.member().uniqueAddress()) + ", which does not answer");
            cluster.manager().tell(new Down(event.member().address()));
          }
        });
    return Behaviors.same();
  }

  /** If a member has quarantined this node, this node downs itself, whatever its own view. */
  private <T> Behavior<T> onQuarantined(ThisActorSystemQuarantinedEvent event) {
    if (members()
        .anyMatch(member -> member.uniqueAddress().longUid() == event.remoteAddress().uid())) {
      cluster.manager().tell(new Down(cluster.selfMember().address()));
    }
    return Behaviors.same();
  }

  /** Counts a sender as lost if it ends before gossip has named it as a member. */
  void expect(Peer peer) {
    later(
        GOSSIP_TIMEOUT,
        () -> {
          if (members().noneMatch(member -> Peer.of(member.uniqueAddress()).equals(peer))) {
            lose(peer);
          }
        });
  }

  private void later(Duration delay, Runnable work) {
    system.scheduler().scheduleOnce(delay, work, system.executionContext());
  }

  private void lose(Peer peer) {
    synchronized (this) {
      if (!gone.add(peer)) {
        return;
      } else if (gone.size() > MOST_GONE_PEERS) {
        gone.remove(gone.iterator().next());
      }
    }
    onGone.accept(peer);
  }

  synchronized boolean isGone(Peer peer) {
    return gone.contains(peer);
  }

  private static boolean isIn(akka.cluster.Member member) {
    return List.of(MemberStatus.joining(), MemberStatus.weaklyUp(), MemberStatus.up())
        .contains(member.status());
  }

  private Stream<akka.cluster.Member> members() {
    return StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
        .filter(Membership::isIn);
  }

  /** In the order of their addresses. */
  List<Peer> workers() {
    return members()
        .filter(member -> member.hasRole(WORKER))
        .map(member -> Peer.of(member.uniqueAddress()))
        .filter(peer -> !isGone(peer))
        .toList();
  }
}
