package spikejoule.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.agrona.collections.IntArrayList;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.Slice;
import spikejoule.network.Network;

/**
 * How a mapping's slices are joined into {@link Section}s. It bears on speed and on how finely the
 * work can be divided, and never on a result.
 *
 * @param threads a layer that has the work of several threads is cut into that many sections
 * @param least the fewest sections in a layer that has as many slices
 */
public record Sectioning(int threads, int least) {
  /** Joins as many slices as it can. */
  public static final Sectioning COARSEST = new Sectioning(1, 1);

  /** A larger section's state would not stay in the processor's cache from step to step. */
  private static final int MOST_NEURONS = 1 << 16;

  /** A smaller share of a layer does not repay the messages to a thread of its own. */
  private static final int LEAST_SYNAPSES = 1 << 20;

  /** Enough sections in a layer for the workers' heaps to be filled evenly. */
  private static final int SECTIONS_A_WORKER = 8;

  public static Sectioning forThreads(int threads) {
    return new Sectioning(threads, 1);
  }

  public static Sectioning forWorkers(int workers) {
    return new Sectioning(1, SECTIONS_A_WORKER * workers);
  }

  /** The sections, layer by layer. Each holds slices that follow each other in the mapping. */
  List<Section> sections(Network network, Mapping mapping) {
    List<Slice> slices = mapping.slices();
    int layers = network.populations().size();
    List<IntArrayList> byLayer = Stream.generate(IntArrayList::new).limit(layers).toList();
    for (int slice = 0; slice < slices.size(); slice++) {
      byLayer.get(slices.get(slice).population()).addInt(slice);
    }
    double[] synapses = new double[layers];
    network.projections().forEach(p -> synapses[p.target()] += (double) p.synapses().count());
    double eachThread = Math.max(LEAST_SYNAPSES, DoubleStream.of(synapses).sum() / threads);

    List<Section> sections = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      int[] own = byLayer.get(layer).toIntArray();
      long wanted =
          Math.max(
              Math.round(synapses[layer] / eachThread),
              (network.size(layer) - 1) / MOST_NEURONS + 1);
      long count = Math.min(own.length, Math.max(least, wanted));
      for (long k = 0; k < count; k++) {
        int from = (int) (k * own.length / count);
        int to = (int) ((k + 1) * own.length / count);
        sections.add(Section.of(slices, Arrays.copyOfRange(own, from, to)));
      }
    }
    return sections;
  }
}
