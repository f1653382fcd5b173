package spikejoule.run;

import spikejoule.cluster.Shard;
import spikejoule.cluster.Site;
import spikejoule.cluster.Task;
import spikejoule.core.Watch;

/** Has a worker run a share of a network's cores. */
public record CoresTask(Recipe recipe, Watch watch) implements Task<Shard.Plan, Boolean> {
  @Override
  public Class<Shard.Plan> questions() {
    return Shard.Plan.class;
  }

  @Override
  public Class<Boolean> answers() {
    return Boolean.class;
  }

  @Override
  public Session<Shard.Plan, Boolean> open(Site site) {
    return new Shard(site, recipe.load(site).deployment(recipe).circuit().watching(watch));
  }
}
