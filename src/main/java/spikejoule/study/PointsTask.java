package spikejoule.study;

import java.util.List;
import java.util.Map;
import spikejoule.cluster.PartRange;
import spikejoule.cluster.Task;
import spikejoule.cluster.WorkerContext;

/** Has a worker run groups of a sweep's settings, each given by its options and its model. */
public record PointsTask(List<List<Map<String, String>>> groups, List<String> inputs)
    implements Task<PartRange, SimulationGroup.Outcome> {
  @Override
  public Class<PartRange> questions() {
    return PartRange.class;
  }

  @Override
  public Class<SimulationGroup.Outcome> answers() {
    return SimulationGroup.Outcome.class;
  }

  @Override
  public Session<PartRange, SimulationGroup.Outcome> open(WorkerContext context) {
    return range ->
        SimulationGroup.run(
            groups.get((int) range.from()).stream()
                .map(words -> Configuration.on(context, words))
                .toList(),
            context.inputs(inputs));
  }
}
