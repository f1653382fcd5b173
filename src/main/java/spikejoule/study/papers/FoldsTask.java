package spikejoule.study.papers;

import java.util.List;
import java.util.Map;
import spikejoule.cluster.Range;
import spikejoule.cluster.Site;
import spikejoule.cluster.Task;
import spikejoule.run.Settings;

/** Has a worker run folds of the STDP study. */
public record FoldsTask(StdpStudy.Plan plan, Map<String, String> words, List<String> inputs)
    implements Task<Range, StdpFolds.Fold> {
  @Override
  public Class<Range> questions() {
    return Range.class;
  }

  @Override
  public Class<StdpFolds.Fold> answers() {
    return StdpFolds.Fold.class;
  }

  @Override
  public Session<Range, StdpFolds.Fold> open(Site site) {
    StdpFolds folds =
        new StdpFolds(plan, Settings.on(site, words), site.inputs(inputs), new Findings.Builder());
    return range -> folds.fold((int) range.from());
  }
}
