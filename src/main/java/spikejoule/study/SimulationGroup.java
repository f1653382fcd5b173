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
 * Settings with the same spikes. They share a simulation, unless their chips split the layers
 * differently.
 */
final class SimulationGroup {
  /**
   * What came of them.
   *
   * @param points in the settings' order
   * @param starved whether any failed for lack of memory, which it might have if it ran alone
   */
  record Outcome(List<SweepPoint> points, int simulations, boolean starved) {}

  private final Map<Configuration, SweepPoint> points = new HashMap<>();
  private int simulations;
  private boolean starved;

  private SimulationGroup() {}

  static Outcome run(List<Configuration> settings, List<InputSource> inputs) {
    SimulationGroup group = new SimulationGroup();
    Map<Configuration, Runner> waiting = new LinkedHashMap<>();
    settings.forEach(
        setting ->
            group.attempt(List.of(setting), () -> waiting.put(setting, setting.prepared(inputs))));
    while (!waiting.isEmpty()) {
      Runner first = waiting.values().iterator().next();
      List<Configuration> sharing =
          waiting.entrySet().stream()
              .filter(other -> other.getValue() == first || first.sharesWith(other.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      List<Runner> runners =
          sharing.stream().map(setting -> requireNonNull(waiting.remove(setting))).toList();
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
        settings.stream().map(setting -> requireNonNull(group.points.get(setting))).toList(),
        group.simulations,
        group.starved);
  }

  private void attempt(List<Configuration> tried, Runnable work) {
    try {
      work.run();
    } catch (BadInputException e) {
      starved |= Heap.wasShort(e);
      tried.forEach(
          setting -> points.put(setting, SweepPoint.failed(String.valueOf(e.getMessage()))));
    }
  }
}
