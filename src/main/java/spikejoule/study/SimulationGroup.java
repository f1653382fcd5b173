package spikejoule.study;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import spikejoule.Result;
import spikejoule.run.Runner;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.trace.InputSource;

/**
 * Runs configurations that have the same spikes. They share one simulation, unless their chips
 * split the layers differently.
 */
final class SimulationGroup {
  /**
   * The group's results.
   *
   * @param points in the order of the configurations
   * @param outOfMemory whether any failed for lack of memory, and so might succeed if it ran alone
   */
  record Outcome(List<SweepPoint> points, int simulations, boolean outOfMemory) {}

  private final Map<Configuration, SweepPoint> points = new HashMap<>();
  private int simulations;
  private boolean outOfMemory;

  private SimulationGroup() {}

  static Outcome run(List<Configuration> configurations, List<InputSource> inputs) {
    SimulationGroup group = new SimulationGroup();
    Map<Configuration, Runner> waiting = new LinkedHashMap<>();
    configurations.forEach(
        configuration ->
            group.attempt(
                List.of(configuration),
                () -> waiting.put(configuration, configuration.prepared(inputs))));
    while (!waiting.isEmpty()) {
      Runner first = waiting.values().iterator().next();
      List<Configuration> sharing =
          waiting.entrySet().stream()
              .filter(other -> other.getValue() == first || first.sharesWith(other.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      List<Runner> runners =
          sharing.stream()
              .map(configuration -> requireNonNull(waiting.remove(configuration)))
              .toList();
      group.attempt(
          sharing,
          () -> {
            List<Result> results = Runner.runTogether(runners, inputs);
            group.simulations++;
            for (int i = 0; i < results.size(); i++) {
              group.points.put(
                  sharing.get(i), SweepPoint.of(results.get(i), runners.get(i).chip().sheet()));
            }
          });
    }
    return new Outcome(
        configurations.stream()
            .map(configuration -> requireNonNull(group.points.get(configuration)))
            .toList(),
        group.simulations,
        group.outOfMemory);
  }

  private void attempt(List<Configuration> tried, Runnable work) {
    try {
      work.run();
    } catch (BadInputException e) {
      outOfMemory |= Heap.wasShort(e);
      tried.forEach(
          configuration ->
              points.put(configuration, SweepPoint.failed(String.valueOf(e.getMessage()))));
    }
  }
}
