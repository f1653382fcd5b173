package spikejoule.mapping.search;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.agrona.collections.IntArrayList;

/** Moves and swaps blocks between cores by simulated annealing. A seed fixes the result. */
final class Annealer {
  private static final int EPOCHS = 24;
  private static final int PROBE_MOVES = 200;

  /** The cost of one second of step time and of one message, scaled so that a total is about 1. */
  record Weights(double second, double message) {}

  final BlockAssignment assignment;
  private final NeuronBlocks blocks;
  private final CoreLoads loads;
  private final Weights weights;
  private final SplittableRandom random;
  private final BlockAssignment.Listener loadUpdater;
  private double seconds;

  /** Every block must be on a core. */
  Annealer(BlockAssignment assignment, Weights weights, long seed) {
    this.assignment = assignment;
    this.weights = weights;
    blocks = assignment.blocks;
    loads = new CoreLoads(assignment);
    loadUpdater = loads::messageChanged;
    random = new SplittableRandom(seed);
  }

  /** Returns the full cost, including the barrier and a penalty for any broken limit. */
  double total() {
    int perTile = blocks.traffic.costModel.chip().mesh().coresPerTile();
    return cost(loads.refresh())
        + weights.second
            * blocks.traffic.prices.barrier((assignment.coresUsed() + perTile - 1) / perTile);
  }

  private double cost(double stepSeconds) {
    return weights.second * stepSeconds
        + weights.message * assignment.messages
        + assignment.excess();
  }

  /** Cools from {@code heat} times the cost of a typical bad move. */
  void run(int moves, double heat) {
    seconds = loads.refresh();
    double[] rises =
        DoubleStream.generate(() -> attempt(Double.NEGATIVE_INFINITY))
            .limit(PROBE_MOVES)
            .filter(rise -> rise > 0 && rise < 0.02)
            .sorted()
            .toArray();
    double temperature = rises.length == 0 ? 0 : heat * rises[rises.length / 2];
    for (int epoch = 0; epoch < EPOCHS; epoch++) {
      double now = temperature * Math.pow(0.01, (double) epoch / (EPOCHS - 1));
      for (int move = 0; move < moves / EPOCHS; move++) {
        attempt(now * random.nextExponential());
      }
      seconds = loads.refresh();
    }
  }

  /**
   * Tries one move or swap, keeps it if the cost rises by at most {@code allowed}, and returns the
   * rise.
   */
  private double attempt(double allowed) {
    int block = random.nextInt(blocks.count());
    int from = assignment.coreOf[block];
    int to = target(block);
    if (to == from) {
      return 0;
    }
    IntArrayList there = assignment.members[to];
    int other =
        there.isEmpty() || random.nextInt(3) > 0
            ? BlockAssignment.NOWHERE
            : there.getInt(random.nextInt(there.size()));
    double before = cost(seconds);
    loads.begin(from, to);
    assignment.setListener(loadUpdater);
    assignment.move(block, to);
    loads.moved(block, to);
    if (other != BlockAssignment.NOWHERE) {
      assignment.move(other, from);
      loads.moved(other, from);
    }
    assignment.setListener((route, core, sign) -> {});
    double after = loads.trial();
    double rise = cost(after) - before;
    if (rise <= allowed) {
      loads.accept();
      seconds = after;
    } else {
      if (other != BlockAssignment.NOWHERE) {
        assignment.move(other, to);
      }
      assignment.move(block, from);
    }
    return rise;
  }

  /**
   * Picks a core for a block to move to. It prefers another core whose blocks receive some of the
   * same spikes, and otherwise picks at random.
   */
  private int target(int block) {
    int[] routes = blocks.routesIn[block];
    for (int tries = random.nextInt(4) == 0 ? 0 : 6; routes.length > 0 && tries > 0; tries--) {
      int[] neighbours = blocks.reached[routes[random.nextInt(routes.length)]];
      int core = assignment.coreOf[neighbours[random.nextInt(neighbours.length)]];
      if (core != assignment.coreOf[block]) {
        return core;
      }
    }
    return random.nextInt(assignment.members.length);
  }
}
