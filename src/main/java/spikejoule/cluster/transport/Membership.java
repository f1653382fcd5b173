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
 * Who is in the cluster, by Akka's membership and failure detector. Thread-safe.
 *
 * <p>Any node gives up one that it cannot reach. Akka's split-brain resolver would stop the
 * survivor of two workers, and is not needed: workers hold nothing but copies, so two halves can do
 * no harm.
 */
final class Membership {
  static final String WORKER = "worker";

  /** Lets a node that has itself been paused hear the others again before it judges them. */
  private static final Duration SECOND_CHANCE = Duration.ofSeconds(1);

  /** By then gossip has named anyone who wrote to this node and is still there. */
  private static final Duration INTRODUCTION = Duration.ofSeconds(30);

  private static final int REMEMBERED = 10_000;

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
              .onMessage(ThisActorSystemQuarantinedEvent.class, this::onShunned)
              .onMessage(ClusterEvent.MemberEvent.class, this::onChange)
              .onMessage(ClusterEvent.UnreachableMember.class, this::onSilence)
              .onAnyMessage(other -> Behaviors.same())
              .build();
        });
  }

  private <T> Behavior<T> onChange(ClusterEvent.MemberEvent event) {
    if (!isIn(event.member())) {
      lose(Peer.of(event.member().uniqueAddress()));
    }
    return Behaviors.same();
  }

  private <T> Behavior<T> onSilence(ClusterEvent.UnreachableMember event) {
    later(
        SECOND_CHANCE,
        () -> {
          if (cluster.state().getUnreachable().contains(event.member())) {
            log.accept(
                "gave up " + Peer.of(event.member().uniqueAddress()) + ", which does not answer");
            cluster.manager().tell(new Down(event.member().address()));
          }
        });
    return Behaviors.same();
  }

  /** A member has given this node up, so it is out, whatever its own view. */
  private <T> Behavior<T> onShunned(ThisActorSystemQuarantinedEvent event) {
    if (members()
        .anyMatch(member -> member.uniqueAddress().longUid() == event.remoteAddress().uid())) {
      cluster.manager().tell(new Down(cluster.selfMember().address()));
    }
    return Behaviors.same();
  }

  /** Gives up a peer that has written, should it end before this node hears that it joined. */
  void expect(Peer peer) {
    later(
        INTRODUCTION,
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
      } else if (gone.size() > REMEMBERED) {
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
