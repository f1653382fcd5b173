package spikejoule.mapping.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.agrona.BitUtil;
import org.agrona.collections.IntArrayList;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.network.Shape;
import spikejoule.network.TargetRuns;

/**
 * Cuts a layer into the blocks that the optimiser moves. A <em>site</em> is a set of neurons with
 * the same sources, such as the channels at one position, which can therefore share messages. The
 * sites of an image are ordered along a Hilbert curve, so consecutive sites form a compact tile.
 */
final class BlockPartitioner {
  private final List<int[]> sites;

  /** Ascending neurons. If their site was cut, {@code part} says which part of it they are. */
  static final class Block {
    final int[] neurons;
    final int part;

    Block(IntArrayList neurons, int part) {
      this.neurons = neurons.toIntArray();
      this.part = part;
      Arrays.sort(this.neurons);
    }
  }

  BlockPartitioner(Network network, int population) {
    long[] changes = new long[network.size(population) + 1];
    SplittableRandom random = new SplittableRandom(population);
    for (Projection projection : network.into(population)) {
      TargetRuns runs = projection.synapses().runs();
      long[] marks = random.longs(runs.groups()).toArray();
      for (int run = 0; run < runs.count(); run++) {
        changes[runs.target(run)] += marks[runs.group(run)];
        changes[runs.target(run) + runs.length(run)] -= marks[runs.group(run)];
      }
    }
    Map<Long, IntArrayList> bySources = new LinkedHashMap<>();
    long sources = 0;
    for (int neuron = 0; neuron < changes.length - 1; neuron++) {
      sources += changes[neuron];
      bySources.computeIfAbsent(sources, key -> new IntArrayList()).addInt(neuron);
    }
    Shape shape = network.population(population).shape();
    Stream<int[]> found = bySources.values().stream().map(IntArrayList::toIntArray);
    sites =
        (shape.rank() == 3
                ? found.sorted(Comparator.comparingLong(site -> hilbertDistance(shape, site[0])))
                : found)
            .toList();
  }

  /** Sites are joined up to {@code least} neurons, and cut into equal parts above {@code most}. */
  List<Block> blocks(int least, int most) {
    List<Block> blocks = new ArrayList<>();
    IntArrayList joined = new IntArrayList();
    for (int[] site : sites) {
      if (!joined.isEmpty() && joined.size() + site.length > Math.min(least, most)) {
        blocks.add(new Block(joined, 0));
        joined.clear();
      }
      int parts = (site.length + most - 1) / most;
      for (int part = 0; part < parts; part++) {
        for (long i = (long) site.length * part / parts;
            i < site.length * (part + 1L) / parts;
            i++) {
          joined.addInt(site[(int) i]);
        }
        if (parts > 1) {
          blocks.add(new Block(joined, part));
          joined.clear();
        }
      }
    }
    if (!joined.isEmpty()) {
      blocks.add(new Block(joined, 0));
    }
    return blocks;
  }

  private static long hilbertDistance(Shape shape, int neuron) {
    int positions = shape.axis(1) * shape.axis(2);
    int position = shape.index(neuron) % positions;
    int x = position % shape.axis(2);
    int y = position / shape.axis(2);
    long distance = 0;
    for (int half = BitUtil.findNextPositivePowerOfTwo(Math.max(shape.axis(1), shape.axis(2))) / 2;
        half > 0;
        half /= 2) {
      boolean right = (x & half) != 0;
      boolean low = (y & half) != 0;
      distance += (long) half * half * (right ? (low ? 2 : 3) : (low ? 1 : 0));
      if (!low) {
        // Only the bits below half are read from here on, so a complement mirrors them.
        int turned = right ? ~x : x;
        x = right ? ~y : y;
        y = turned;
      }
    }
    return distance;
  }
}
