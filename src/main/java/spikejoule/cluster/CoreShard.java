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
import spikejoule.core.SliceActivity;
import spikejoule.engine.Engine;
import spikejoule.engine.LocalCores;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;

/**
 * One worker's share of a network's cores. A packet is sent once to each other worker that needs
 * it, however many cores need it there. In a cycle, only its new steps are sent.
 */
public final class CoreShard implements Task.Session<CoreShard.Plan, Boolean>, MessageHandler {
  /**
   * {@code owners} gives each core's index in {@code workers}. All nodes use one {@code channel}.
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

  /** Another worker that needs a slice's spikes, at each step or once a window. */
  private record Subscriber(Peer worker, boolean eachStep) {}

  private final WorkerContext context;
  private final CompiledNetwork compiled;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  // By slice. A local slice has subscribers and steps sent; a remote one has steps received.
  private final List<List<Subscriber>> subscribers = new ArrayList<>();
  private final int[] sent;
  private final @Nullable SpikeBuffer[] received;

  private long channel;
  private volatile @Nullable LocalCores localCores;

  public CoreShard(WorkerContext context, CompiledNetwork compiled) {
    this.context = context;
    this.compiled = compiled;
    sent = new int[compiled.slices().size()];
    received = new SpikeBuffer[sent.length];
  }

  /** Builds and starts its cores. */
  @Override
  public Boolean answer(Plan plan) {
    int self = plan.workers().indexOf(context.node.self());
    IntPredicate here = core -> plan.owners().get(core) == self;
    for (int slice = 0; slice < sent.length; slice++) {
      Set<Integer> eachStep = owners(plan, compiled.destinations(slice, false));
      subscribers.add(
          owners(plan, compiled.destinations(slice, true)).stream()
              .filter(owner -> owner != self)
              .map(owner -> new Subscriber(plan.workers().get(owner), eachStep.contains(owner)))
              .toList());
    }
    IntStream.range(0, compiled.cores()).filter(here).forEach(compiled::build);
    channel = plan.channel();
    CompletableFuture<?> unused = ended.exceptionally(this::reportFailure);
    localCores =
        Engine.withThreads(context.threads())
            .startCores(compiled, here, this::send, this::report, ended);
    context.node.register(channel, this);
    return true;
  }

  private static Set<Integer> owners(Plan plan, int[] cores) {
    return IntStream.of(cores).mapToObj(plan.owners()::get).collect(Collectors.toSet());
  }

  private void send(int slice, long window, Packet packet, boolean whole) {
    for (Subscriber subscriber : subscribers.get(slice)) {
      if (whole || subscriber.eachStep()) {
        BinaryWriter message = MessageType.SPIKES.start().whole(slice).whole(window).flag(whole);
        MessageCodec.write(packet, subscriber.eachStep() ? sent[slice] : 0, message);
        context.node.send(subscriber.worker(), channel, message);
      }
    }
    sent[slice] = whole ? 0 : packet.steps();
  }

  private void report(SliceActivity activity) {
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
      int slice = in.integer();
      long window = in.whole();
      boolean whole = in.flag();
      SpikeBuffer spikes = MessageCodec.read(in, received[slice]);
      received[slice] = whole ? null : spikes;
      requireNonNull(localCores).deliver(slice, window, spikes.packet(), whole);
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
