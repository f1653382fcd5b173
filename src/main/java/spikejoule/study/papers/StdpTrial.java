package spikejoule.study.papers;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import spikejoule.network.StdpRule;
import spikejoule.neuron.WinnerTakeAllModel;

/** One setting of a learning layer, in the units of Manna et al. */
record StdpTrial(WinnerTakeAllModel.Kind kind, Map<String, Double> neuron, StdpRule rule) {

  /**
   * A random setting. The time constant's range is the paper's, and the others lie around its tuned
   * values.
   */
  static StdpTrial draw(WinnerTakeAllModel.Kind kind, SplittableRandom random) {
    double tau = random.nextDouble(0.06, 0.26);
    double capacitance = random.nextDouble(0.1, 0.3);
    double potentiation = spread(random, 0.004, 0.2);
    StdpRule rule = new StdpRule(potentiation, 0.75 * potentiation, random.nextDouble(0.3, 1));
    Map<String, Double> neuron = new TreeMap<>(Map.of("tau_mem", tau, "r", tau / capacitance));
    double steepness = spread(random, 0.001, 0.04);
    double turning = spread(random, 20, 280);
    switch (kind) {
      case LIF -> {}
      case QIF -> neuron.putAll(Map.of("a", steepness, "v_cut", turning));
      case EIF -> neuron.putAll(Map.of("delta_t", 32.0, "v_rheobase", turning));
    }
    return new StdpTrial(kind, neuron, rule);
  }

  private static double spread(SplittableRandom random, double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  /**
   * Each map takes the label that it won most steps for in training. A test sample's winners vote
   * for theirs, the earlier with more weight; one with no winner is wrong.
   *
   * @param winners for the training samples, and then the test samples
   */
  static int right(
      List<LabelledSample> training, List<LabelledSample> test, List<List<Integer>> winners) {
    Map<Integer, Map<String, Double>> wins = new HashMap<>();
    for (int i = 0; i < training.size(); i++) {
      for (int map : winners.get(i)) {
        wins.computeIfAbsent(map, key -> new TreeMap<>())
            .merge(training.get(i).label(), 1.0, Double::sum);
      }
    }
    int right = 0;
    for (int i = 0; i < test.size(); i++) {
      List<Integer> own = winners.get(training.size() + i);
      Map<String, Double> votes = new TreeMap<>();
      for (int rank = 0; rank < own.size(); rank++) {
        double weight = own.size() - rank;
        most(wins.getOrDefault(own.get(rank), Map.of()))
            .ifPresent(label -> votes.merge(label, weight, Double::sum));
      }
      right += most(votes).equals(Optional.of(test.get(i).label())) ? 1 : 0;
    }
    return right;
  }

  private static Optional<String> most(Map<String, Double> counts) {
    return counts.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }
}
