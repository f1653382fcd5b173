package spikejoule.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import spikejoule.cluster.Range;
import spikejoule.cluster.Site;
import spikejoule.cluster.Task;
import spikejoule.engine.Job;
import spikejoule.trace.InputFormat;
import spikejoule.trace.Samples;
import spikejoule.trace.Source;

/** Has a worker run whole samples of some inputs, for deployments that share a simulation. */
public record SamplesTask(List<Recipe> recipes, List<String> inputs)
    implements Task<Range, SamplesTask.Batch> {
  /** {@code assumptions} are those of every sample that the worker has opened. */
  record Batch(List<Job.Done<Meter.Reading>> samples, List<String> assumptions) {}

  @Override
  public Class<Range> questions() {
    return Range.class;
  }

  @Override
  public Class<Batch> answers() {
    return Batch.class;
  }

  @Override
  public Session<Range, Batch> open(Site site) {
    List<Runner> runners = recipes.stream().map(recipe -> recipe.load(site)).toList();
    List<Deployment> all =
        IntStream.range(0, runners.size())
            .mapToObj(i -> runners.get(i).deployment(recipes.get(i)))
            .toList();
    all.get(0).build(1);
    List<Source> sources = site.inputs(inputs);
    InputFormat format = runners.get(0).format(sources, warning -> {});
    return new Cursor(
        new Metering(all, null, Runner.Watchers.NONE),
        () -> Samples.open(sources, format, warning -> {}));
  }

  /** Moves on through the samples, and starts again only for those that another worker dropped. */
  private static final class Cursor implements Session<Range, Batch> {
    private final Metering metering;
    private final Supplier<Samples> opener;
    private Samples samples;

    Cursor(Metering metering, Supplier<Samples> opener) {
      this.metering = metering;
      this.opener = opener;
      samples = opener.get();
    }

    @Override
    public Batch answer(Range range) {
      if (range.from() < samples.given()) {
        samples.close();
        samples = opener.get();
      }
      samples.skipTo(range.from());
      List<Job.Done<Meter.Reading>> done = new ArrayList<>();
      metering.run(samples, range.size(), null, window -> {}, done::add);
      return new Batch(done, samples.assumptions());
    }

    @Override
    public void close() {
      samples.close();
    }
  }
}
