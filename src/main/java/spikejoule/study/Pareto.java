package spikejoule.study;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Finds the points that no other beats. */
final class Pareto {
  private static final List<ToDoubleFunction<SweepPoint>> COSTS =
      List.of(SweepPoint::energyJ, SweepPoint::latencyS, point -> -point.accuracy());

  private Pareto() {}

  /**
   * Among points with an energy, on that and on whichever of latency and accuracy all of them have.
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
