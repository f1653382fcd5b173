package spikejoule.mapping.search;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds the assignments from which the search starts. */
final class InitialAssignments {
  private InitialAssignments() {}

  /**
   * Fills one core after another, from the output back so that a block's targets are known. Once
   * the cores are full, a block goes where it breaks the limits least.
   */
  static BlockAssignment packed(NeuronBlocks blocks, int cores) {
    BlockAssignment packed = new BlockAssignment(blocks, cores);
    int open = 0;
    for (int block = blocks.count() - 1; block >= 0; block--) {
      double before = packed.excess();
      packed.move(block, open);
      if (packed.excess() > before + 1e-9 && packed.members[open].size() > 1 && open + 1 < cores) {
        packed.move(block, ++open);
      } else if (open + 1 == cores) {
        int best = open;
        double least = packed.excess();
        for (int core = 0; core < open && least > before + 1e-9; core++) {
          packed.move(block, core);
          if (packed.excess() < least) {
            least = packed.excess();
            best = core;
          }
        }
        packed.move(block, best);
      }
    }
    return packed;
  }

  /**
   * Gives each core an equal share of the work. If {@code mixed}, that is a tile of every layer,
   * which evens out bursts; otherwise it is one stretch of the whole network.
   */
  static BlockAssignment shared(NeuronBlocks blocks, int cores, boolean mixed) {
    BlockAssignment shared = new BlockAssignment(blocks, cores);
    double[] work =
        IntStream.range(0, blocks.count())
            .mapToDouble(
                b ->
                    DoubleStream.of(blocks.receiving[b]).average().orElse(0)
                        + blocks.traffic.baseCost[b].seconds()
                        + 1e-15 * blocks.slices.get(b).size())
            .toArray();
    Map<Integer, List<Integer>> parts =
        IntStream.range(0, work.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    b -> mixed ? blocks.slices.get(b).population() : 0,
                    TreeMap::new,
                    Collectors.toList()));
    for (List<Integer> part : parts.values()) {
      double total = part.stream().mapToDouble(b -> work[b]).sum();
      double done = 0;
      for (int block : part) {
        shared.move(block, (int) Math.min(cores - 1, cores * (done + work[block] / 2) / total));
        done += work[block];
      }
    }
    return shared;
  }
}
