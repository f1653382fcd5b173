package spikejoule.study;

import java.util.List;
import spikejoule.cluster.PartRange;
import spikejoule.cluster.Task;
import spikejoule.cluster.WorkerContext;
import spikejoule.importer.ModelFile;
import spikejoule.option.OptionTexts;
import spikejoule.run.Settings;

/** The task of running a sweep's points on a worker, a {@link SimulationGroup} at a time. */
public record PointsTask(List<List<Point>> groups)
    implements Task<PartRange, SimulationGroup.Outcome> {
  /** A {@link Configuration} as it is sent to a worker. */
  record Point(String model, OptionTexts options) {
    static Point of(Configuration local) {
      return new Point(local.name(), local.settings().portable());
    }

    Configuration on(WorkerContext worker) {
      return new Configuration(
          model, new ModelFile(worker.file(model)), Settings.on(worker, options));
    }
  }

  @Override
  public Class<PartRange> requestType() {
    return PartRange.class;
  }

  @Override
  public Class<SimulationGroup.Outcome> responseType() {
    return SimulationGroup.Outcome.class;
  }

  @Override
  public Session<PartRange, SimulationGroup.Outcome> open(WorkerContext worker) {
    return range ->
        SimulationGroup.run(
            groups.get((int) range.from()).stream().map(point -> point.on(worker)).toList(),
            worker.inputs());
  }
}
