package spikejoule.study.papers;

import spikejoule.cluster.PartRange;
import spikejoule.cluster.Task;
import spikejoule.cluster.WorkerContext;
import spikejoule.option.OptionTexts;
import spikejoule.run.Settings;

/** The task of running folds of the STDP study on a worker. */
public record FoldsTask(StdpStudy.Plan plan, OptionTexts options)
    implements Task<PartRange, StdpFolds.Fold> {
  @Override
  public Class<PartRange> requestType() {
    return PartRange.class;
  }

  @Override
  public Class<StdpFolds.Fold> responseType() {
    return StdpFolds.Fold.class;
  }

  @Override
  public Session<PartRange, StdpFolds.Fold> open(WorkerContext context) {
    StdpFolds folds =
        new StdpFolds(
            plan, Settings.on(context, options), context.inputs(), new Findings.Builder());
    return range -> folds.fold((int) range.from());
  }
}
