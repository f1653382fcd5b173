package spikejoule.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import spikejoule.cluster.PartRange;
import spikejoule.cluster.Task;
import spikejoule.cluster.WorkerContext;
import spikejoule.engine.Job;
import spikejoule.trace.InputFormat;
import spikejoule.trace.InputSource;
import spikejoule.trace.Samples;

/** The task of running whole samples on a worker, for deployments that share a simulation. */
public record SamplesTask(List<DeploymentSpec> specs)
    implements Task<PartRange, SamplesTask.Batch> {
  /** {@code assumptions} are those of every sample that the worker has opened. */
  record Batch(
      List<Job.FinishedSample<SampleRecorder.Measurement>> samples, List<String> assumptions) {}

  @Override
  public Class<PartRange> requestType() {
    return PartRange.class;
  }

  @Override
  public Class<Batch> responseType() {
    return Batch.class;
  }

  @Override
  public Session<PartRange, Batch> open(WorkerContext context) {
    List<Runner> runners = specs.stream().map(spec -> spec.load(context)).toList();
    List<Deployment> all =
        IntStream.range(0, runners.size())
            .mapToObj(i -> runners.get(i).deployment(specs.get(i)))
            .toList();
    all.get(0).build(1);
    List<InputSource> sources = context.inputs();
    InputFormat format = runners.get(0).format(sources, warning -> {});
    return new Cursor(
        new SharedSimulation(all, null, Runner.Watchers.NONE),
        () -> Samples.open(sources, format, warning -> {}));
  }

  /** Reads forward through the samples, and starts again only to redo those of a lost worker. */
  private static final class Cursor implements Session<PartRange, Batch> {
    private final SharedSimulation simulation;
    private final Supplier<Samples> opener;
    private Samples samples;

    Cursor(SharedSimulation simulation, Supplier<Samples> opener) {
      this.simulation = simulation;
      this.opener = opener;
      samples = opener.get();
    }

    @Override
    public Batch answer(PartRange range) {
      if (range.from() < samples.given()) {
        samples.close();
        samples = opener.get();
      }
      samples.skipTo(range.from());
      List<Job.FinishedSample<SampleRecorder.Measurement>> done = new ArrayList<>();
      simulation.run(samples, range.size(), null, window -> {}, done::add);
      return new Batch(done, samples.assumptions());
    }

    @Override
    public void close() {
      samples.close();
    }
  }
}
