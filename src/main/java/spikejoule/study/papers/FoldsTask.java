package spikejoule.study.papers;

import java.util.List;
import java.util.Map;
import spikejoule.cluster.PartRange;
import spikejoule.cluster.Task;
import spikejoule.cluster.WorkerContext;
import spikejoule.run.Settings;

/** Has a worker run folds of the STDP study. */
public record FoldsTask(StdpStudy.Plan plan, Map<String, String> words, List<String> inputs)
    implements Task<PartRange, StdpFolds.Fold> {
  @Override
  public Class<PartRange> questions() {
    return PartRange.class;
  }

  @Override
  public Class<StdpFolds.Fold> answers() {
    return StdpFolds.Fold.class;
  }

  @Override
  public Session<PartRange, StdpFolds.Fold> open(WorkerContext context) {
    StdpFolds folds =
        new StdpFolds(
            plan, Settings.on(context, words), context.inputs(inputs), new Findings.Builder());
    return range -> folds.fold((int) range.from());
  }
}
