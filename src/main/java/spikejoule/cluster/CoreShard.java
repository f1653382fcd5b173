package spikejoule.cluster;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.transport.MessageHandler;
import spikejoule.cluster.transport.Peer;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.SectionActivity;
import spikejoule.engine.Engine;
import spikejoule.engine.LocalCores;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;

/**
 * One worker's share of a network's cores. A packet is sent once to each other worker that needs
 * it, however many sections need it there. In a cycle, only its new steps are sent.
 */
public final class CoreShard implements Task.Session<CoreShard.Plan, Boolean>, MessageHandler {
  /**
   * {@code owners} gives each section's index in {@code workers}. All nodes use one {@code
   * channel}.
   */
  public record Plan(long channel, List<Peer> workers, List<Integer> owners) {}

  /** The messages that nodes exchange while a network runs. */
  enum MessageType {
    WINDOW,
    SPIKES,
    REPORT,
    FAILURE;

    BinaryWriter start() {
      return new BinaryWriter().choice(this);
    }
  }

  /** Another worker that needs a section's spikes, at each step or once a window. */
  private record Subscriber(Peer worker, boolean eachStep) {}

  private final WorkerContext context;
  private final CompiledNetwork compiled;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  // By section. A local section has subscribers and steps sent; a remote one has steps received.
  private final List<List<Subscriber>> subscribers = new ArrayList<>();
  private final int[] sent;
  private final @Nullable SpikeBuffer[] received;

  private long channel;
  private volatile @Nullable LocalCores localCores;

  public CoreShard(WorkerContext context, CompiledNetwork compiled) {
    this.context = context;
    this.compiled = compiled;
    sent = new int[compiled.sections().size()];
    received = new SpikeBuffer[sent.length];
  }

  /** Builds and starts its cores. */
  @Override
  public Boolean answer(Plan plan) {
    int self = plan.workers().indexOf(context.node.self());
    IntPredicate here = section -> plan.owners().get(section) == self;
    for (int section = 0; section < sent.length; section++) {
      Set<Integer> eachStep = owners(plan, compiled.destinations(section, false));
      subscribers.add(
          owners(plan, compiled.destinations(section, true)).stream()
              .filter(owner -> owner != self)
              .map(owner -> new Subscriber(plan.workers().get(owner), eachStep.contains(owner)))
              .toList());
    }
    IntStream.range(0, sent.length).filter(here).forEach(compiled::build);
    channel = plan.channel();
    CompletableFuture<?> unused = ended.exceptionally(this::reportFailure);
    localCores =
        Engine.withThreads(context.threads())
            .startCores(compiled, here, this::send, this::report, ended);
    context.node.register(channel, this);
    return true;
  }

  private static Set<Integer> owners(Plan plan, int[] sections) {
    return IntStream.of(sections).mapToObj(plan.owners()::get).collect(Collectors.toSet());
  }

  private void send(int section, long window, Packet packet, boolean whole) {
    for (Subscriber subscriber : subscribers.get(section)) {
      if (whole || subscriber.eachStep()) {
        BinaryWriter message = MessageType.SPIKES.start().whole(section).whole(window).flag(whole);
        MessageCodec.write(packet, subscriber.eachStep() ? sent[section] : 0, message);
        context.node.send(subscriber.worker(), channel, message);
      }
    }
    sent[section] = whole ? 0 : packet.steps();
  }

  private void report(SectionActivity activity) {
    sendToHost(MessageCodec.write(activity, MessageType.REPORT.start()));
  }

  private boolean reportFailure(Throwable fault) {
    sendToHost(MessageType.FAILURE.start().text(WorkerFailure.describe(fault)));
    return false;
  }

  private void sendToHost(BinaryWriter message) {
    context.node.send(context.client, channel, message);
  }

  @Override
  public void onMessage(Peer from, byte[] body) {
    try {
      BinaryReader in = new BinaryReader(body);
      if (in.choice(MessageType.class) == MessageType.WINDOW) {
        requireNonNull(localCores).begin(MessageCodec.window(in));
        return;
      }
      int section = in.integer();
      long window = in.whole();
      boolean whole = in.flag();
      SpikeBuffer spikes = MessageCodec.read(in, received[section]);
      received[section] = whole ? null : spikes;
      requireNonNull(localCores).deliver(section, window, spikes.packet(), whole);
    } catch (RuntimeException | Error e) {
      ended.completeExceptionally(e);
    }
  }

  /** The command is told of the loss too, and decides what happens. */
  @Override
  public void onPeerLost(Peer peer) {}

  @Override
  public void close() {
    if (localCores != null) {
      context.node.unregister(channel);
    }
    ended.complete(true);
  }
}
