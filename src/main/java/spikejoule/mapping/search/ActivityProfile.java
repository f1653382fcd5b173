package spikejoule.mapping.search;

import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.EventCost;
import spikejoule.chip.Prices;
import spikejoule.network.LayerSchedule;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.spike.Packet;

/**
 * Records a network's activity in a short run, for the optimiser. It keeps how often each neuron
 * fired, and every spike in a uniform sample of the chip's steps. Steps are kept whole because
 * bursts decide the latency. Not thread-safe.
 */
public final class ActivityProfile {
  private final LayerSchedule schedule;
  private final int mostSearched;
  private final int mostSampled;
  private final long seed;

  /** Each neuron's spike count, by source layer, with the input first. */
  private final long[][] spikes;

  private final long[] updates;
  private final int[] sizes;

  /** The steps with the lowest random keys. Each lists triples of source, neuron and count. */
  private final TreeMap<Long, IntArrayList> sampledSteps = new TreeMap<>();

  private long steps;
  private long samples;

  /** Takes the spikes of one neuron in one of the sampled steps. */
  interface Visitor {
    void visit(int sampled, int source, int neuron, int count);
  }

  public ActivityProfile(Network network, long seed) {
    this.seed = seed;
    schedule = new LayerSchedule(network);
    mostSearched = network.neurons() > 100_000 ? 96 : 192;
    mostSampled = 4 * mostSearched;
    sizes = network.populations().stream().mapToInt(Population::size).toArray();
    spikes =
        IntStream.range(Network.INPUT, sizes.length)
            .mapToObj(p -> new long[network.size(p)])
            .toArray(long[][]::new);
    updates = new long[sizes.length];
  }

  /**
   * Records a source's spikes in step {@code at} of a packet, which is step {@code now} of the
   * sample.
   */
  public void add(int source, Packet packet, int at, long now, int updated) {
    IntArrayList sampled = sampled(now * schedule.period() + schedule.start(source));
    for (int word = packet.start(at); word < packet.start(at + 1); word++) {
      spikes[source + 1][packet.addresses()[word]] += packet.spikes(word);
      if (sampled != null) {
        sampled.addInt(source);
        sampled.addInt(packet.addresses()[word]);
        sampled.addInt((int) packet.spikes(word));
      }
    }
    if (source != Network.INPUT) {
      updates[source] += updated;
    }
  }

  public void endSample(long length) {
    steps += length;
    samples++;
  }

  private @Nullable IntArrayList sampled(long step) {
    long key = new SplittableRandom(seed + (samples << 40) + step).nextLong();
    if (sampledSteps.size() == mostSampled && key > sampledSteps.lastKey()) {
      return null;
    }
    IntArrayList sampled = sampledSteps.computeIfAbsent(key, unused -> new IntArrayList());
    if (sampledSteps.size() > mostSampled) {
      sampledSteps.pollLastEntry();
    }
    return sampled;
  }

  public long samples() {
    return samples;
  }

  /** The mean number of the chip's steps in a sample. */
  double length() {
    return (double) steps * schedule.period() / samples;
  }

  /** Returns the sampled steps that a search sees, or the held-out ones that judge its result. */
  private List<IntArrayList> part(boolean heldOut) {
    List<IntArrayList> all = List.copyOf(sampledSteps.values());
    int searched = Math.min(mostSearched, (all.size() + 1) / 2);
    return heldOut && searched < all.size()
        ? all.subList(searched, all.size())
        : all.subList(0, searched);
  }

  int sampledSteps(boolean heldOut) {
    return part(heldOut).size();
  }

  /** Visits the sampled spikes, one sampled step after another. */
  void forEach(boolean heldOut, Visitor visitor) {
    int number = 0;
    for (IntArrayList sampled : part(heldOut)) {
      for (int i = 0; i < sampled.size(); i += 3) {
        visitor.visit(number, sampled.getInt(i), sampled.getInt(i + 1), sampled.getInt(i + 2));
      }
      number++;
    }
  }

  /** A neuron's mean number of spikes in one of the chip's steps. */
  double rate(int source, int neuron) {
    return spikes[source + 1][neuron] / (samples * length());
  }

  /** What one of a layer's neurons costs in one of the chip's steps, its spikes aside. */
  EventCost baseCost(int population, Prices.Soma soma) {
    double updated = (double) updates[population] / steps / sizes[population];
    return soma.visit().plus(soma.update().times(updated)).times(1.0 / schedule.period());
  }
}
