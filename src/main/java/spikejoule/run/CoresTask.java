package spikejoule.run;

import spikejoule.cluster.CoreShard;
import spikejoule.cluster.Task;
import spikejoule.cluster.WorkerContext;
import spikejoule.core.Instrumentation;
import spikejoule.core.Sectioning;

/** The task of running some of a network's cores on a worker. */
public record CoresTask(DeploymentSpec spec, Sectioning sectioning, Instrumentation instrumentation)
    implements Task<CoreShard.Plan, Boolean> {
  @Override
  public Class<CoreShard.Plan> requestType() {
    return CoreShard.Plan.class;
  }

  @Override
  public Class<Boolean> responseType() {
    return Boolean.class;
  }

  @Override
  public Session<CoreShard.Plan, Boolean> open(WorkerContext context) {
    return new CoreShard(
        context, spec.load(context).deployment(spec).compile(sectioning).watching(instrumentation));
  }
}
