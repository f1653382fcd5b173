package spikejoule.study;

import java.util.List;
import java.util.Map;
import spikejoule.cluster.Range;
import spikejoule.cluster.Site;
import spikejoule.cluster.Task;

/** Has a worker run groups of a sweep's settings, each given by its options and its model. */
public record PointsTask(List<List<Map<String, String>>> groups, List<String> inputs)
    implements Task<Range, Group.Outcome> {
  @Override
  public Class<Range> questions() {
    return Range.class;
  }

  @Override
  public Class<Group.Outcome> answers() {
    return Group.Outcome.class;
  }

  @Override
  public Session<Range, Group.Outcome> open(Site site) {
    return range ->
        Group.run(
            groups.get((int) range.from()).stream().map(words -> Setting.on(site, words)).toList(),
            site.inputs(inputs));
  }
}
