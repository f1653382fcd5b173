package spikejoule.mapping.search;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.chip.Chip;
import spikejoule.chip.Mesh;
import spikejoule.chip.Price;
import spikejoule.chip.Prices;

/**
 * Places an assignment's cores in the mesh, so that those with much traffic between them are close.
 */
final class CorePlacer {
  private static final int TRIES_PER_CORE = 400;

  private final Chip chip;
  private final Mesh mesh;

  /** For each core, and last for the input: the cores that it exchanges messages with. */
  private final int[][] partners;

  /** The messages in a step to and from each of those partners. */
  private final double[][] rates;

  private final int[] numbers;

  private CorePlacer(BlockAssignment assignment, Chip chip) {
    this.chip = chip;
    mesh = chip.mesh();
    int cores = assignment.members.length;
    TrafficEstimate traffic = assignment.blocks.traffic;
    List<Map<Integer, Double>> rateTo =
        Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(cores + 1L).toList();
    for (int route = 0; route < traffic.rates.length; route++) {
      int source = traffic.slices[route] < 0 ? cores : assignment.coreOf[traffic.slices[route]];
      double rate = traffic.rates[route];
      assignment.forEachTarget(
          route,
          target -> {
            rateTo.get(source).merge(target, rate, Double::sum);
            rateTo.get(target).merge(source, rate, Double::sum);
          });
    }
    partners =
        rateTo.stream()
            .map(own -> own.keySet().stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    rates =
        rateTo.stream()
            .map(own -> own.values().stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new);
    numbers = new int[cores + 1];
  }

  /** Each core's number on the chip. Those in use get the lowest, so they fill the fewest tiles. */
  static int[] of(BlockAssignment assignment, Chip chip, long seed) {
    CorePlacer placer = new CorePlacer(assignment, chip);
    int[] used =
        IntStream.range(0, assignment.members.length)
            .filter(core -> !assignment.members[core].isEmpty())
            .boxed()
            .sorted(Comparator.comparingInt(core -> Collections.min(assignment.members[core])))
            .mapToInt(Integer::intValue)
            .toArray();
    IntStream.range(0, used.length).forEach(number -> placer.numbers[used[number]] = number);
    if (chip.mesh().tile(used.length - 1) > 0) {
      placer.anneal(used, new SplittableRandom(seed));
    }
    return placer.numbers;
  }

  private void anneal(int[] used, SplittableRandom random) {
    double temperature = 0.05 * IntStream.of(used).mapToDouble(this::distance).average().orElse(0);
    int tries = TRIES_PER_CORE * used.length;
    for (int i = 0; i < tries; i++) {
      int a = used[random.nextInt(used.length)];
      int partner = partners[a].length == 0 ? a : partners[a][random.nextInt(partners[a].length)];
      int b =
          partner < numbers.length - 1 && random.nextBoolean()
              ? partner
              : used[random.nextInt(used.length)];
      double before = distance(a) + distance(b);
      swap(a, b);
      if (distance(a) + distance(b) - before
          > temperature * Math.pow(0.01, (double) i / tries) * random.nextExponential()) {
        swap(a, b);
      }
    }
  }

  private void swap(int a, int b) {
    int number = numbers[a];
    numbers[a] = numbers[b];
    numbers[b] = number;
  }

  /** The hops of a core's messages, weighted by their energy where the chip's file gives it. */
  private double distance(int core) {
    Prices prices = chip.prices();
    double x = prices.hops().east().joules() > 0 ? prices.hops().east().joules() : 1e-12;
    double y = prices.hops().north().joules() > 0 ? prices.hops().north().joules() : x;
    double link =
        prices.cost(Price.CHIP_LINK).joules() > 0 ? prices.cost(Price.CHIP_LINK).joules() : x;
    int number = numbers[core];
    double sum = 0;
    for (int i = 0; i < partners[core].length; i++) {
      int other = numbers[partners[core][i]];
      sum +=
          rates[core][i]
              * (x * Math.abs(mesh.x(number) - mesh.x(other))
                  + y * Math.abs(mesh.y(number) - mesh.y(other))
                  + link * Math.abs(mesh.chip(number) - mesh.chip(other)));
    }
    return sum;
  }
}
