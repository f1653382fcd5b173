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
import spikejoule.cluster.transport.Mailbox;
import spikejoule.cluster.transport.Peer;
import spikejoule.core.Activity;
import spikejoule.core.Circuit;
import spikejoule.core.Core;
import spikejoule.engine.Engine;
import spikejoule.engine.Rack;
import spikejoule.io.WireIn;
import spikejoule.io.WireOut;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;

/**
 * A worker's share of one network's cores. A packet crosses once to each other worker that listens,
 * however many cores do there, and in a cycle only its new steps cross.
 */
public final class Shard implements Task.Session<Shard.Plan, Boolean>, Mailbox, Core.Outbox {
  /**
   * Who runs what: {@code owners} gives each core's place in {@code workers}. All use the same box.
   */
  public record Plan(long box, List<Peer> workers, List<Integer> owners) {}

  /** What travels while a network runs. */
  enum Letter {
    WINDOW,
    SPIKES,
    REPORT,
    FAILURE
  }

  /** Another worker that hears a slice. */
  private record Hearer(Peer worker, boolean eachStep) {}

  private final Site site;
  private final Circuit circuit;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  // By slice: who hears one that runs here, and the steps sent so far; or what has come of one that
  // does not.
  private final List<List<Hearer>> hearers = new ArrayList<>();
  private final int[] sent;
  private final @Nullable SpikeBuffer[] received;

  private long box;
  private volatile @Nullable Rack rack;

  public Shard(Site site, Circuit circuit) {
    this.site = site;
    this.circuit = circuit;
    sent = new int[circuit.slices().size()];
    received = new SpikeBuffer[sent.length];
  }

  /** Builds and starts its cores. */
  @Override
  public Boolean answer(Plan plan) {
    int self = plan.workers().indexOf(site.node.self());
    IntPredicate here = core -> plan.owners().get(core) == self;
    for (int slice = 0; slice < sent.length; slice++) {
      Set<Integer> eachStep = owners(plan, circuit.listeners(slice, false));
      hearers.add(
          owners(plan, circuit.listeners(slice, true)).stream()
              .filter(owner -> owner != self)
              .map(owner -> new Hearer(plan.workers().get(owner), eachStep.contains(owner)))
              .toList());
    }
    IntStream.range(0, circuit.cores()).filter(here).forEach(circuit::build);
    box = plan.box();
    CompletableFuture<?> unused =
        ended.whenComplete(
            (done, fault) -> {
              if (fault != null) {
                site.node.send(
                    site.client,
                    box,
                    new WireOut().choice(Letter.FAILURE).text(WorkerFailure.describe(fault)));
              }
            });
    rack = Engine.withThreads(site.threads()).host(circuit, here, this, ended);
    site.node.open(box, this);
    return true;
  }

  private static Set<Integer> owners(Plan plan, int[] cores) {
    return IntStream.of(cores).mapToObj(plan.owners()::get).collect(Collectors.toSet());
  }

  @Override
  public void send(int slice, long window, Packet packet, boolean whole) {
    for (Hearer hearer : hearers.get(slice)) {
      if (whole || hearer.eachStep()) {
        WireOut letter = new WireOut().choice(Letter.SPIKES).whole(slice).whole(window).flag(whole);
        site.node.send(
            hearer.worker(), box, Codec.write(packet, hearer.eachStep() ? sent[slice] : 0, letter));
      }
    }
    sent[slice] = whole ? 0 : packet.steps();
  }

  @Override
  public void report(Activity activity) {
    site.node.send(site.client, box, Codec.write(activity, new WireOut().choice(Letter.REPORT)));
  }

  @Override
  public void letter(Peer from, byte[] body) {
    try {
      WireIn in = new WireIn(body);
      if (in.choice(Letter.class) == Letter.WINDOW) {
        requireNonNull(rack).begin(Codec.window(in));
        return;
      }
      int slice = in.integer();
      long window = in.whole();
      boolean whole = in.flag();
      SpikeBuffer spikes = Codec.read(in, received[slice]);
      received[slice] = whole ? null : spikes;
      requireNonNull(rack).deliver(slice, window, spikes.packet(), whole);
    } catch (RuntimeException | Error e) {
      ended.completeExceptionally(e);
    }
  }

  /** The command hears of it too, and decides. */
  @Override
  public void gone(Peer peer) {}

  @Override
  public void close() {
    if (rack != null) {
      site.node.shut(box);
    }
    ended.complete(true);
  }
}
