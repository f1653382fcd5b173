package spikejoule.study;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * Finds the Pareto front: the points that no other point matches in every figure and beats in one.
 */
final class Pareto {
  private static final List<ToDoubleFunction<SweepPoint>> COSTS =
      List.of(SweepPoint::energyJ, SweepPoint::latencyS, point -> -point.accuracy());

  private Pareto() {}

  /**
   * Compares the points that have an energy. Latency and accuracy count only if all of those have
   * one.
   */
  static Predicate<SweepPoint> front(List<SweepPoint> all) {
    List<SweepPoint> priced = all.stream().filter(point -> !Double.isNaN(point.energyJ())).toList();
    List<ToDoubleFunction<SweepPoint>> costs =
        COSTS.stream()
            .filter(cost -> priced.stream().mapToDouble(cost).noneMatch(Double::isNaN))
            .toList();
    return point ->
        !Double.isNaN(point.energyJ())
            && priced.stream()
                .noneMatch(
                    other ->
                        costs.stream()
                                .allMatch(
                                    cost -> cost.applyAsDouble(other) <= cost.applyAsDouble(point))
                            && costs.stream()
                                .anyMatch(
                                    cost -> cost.applyAsDouble(other) < cost.applyAsDouble(point)));
  }
}
