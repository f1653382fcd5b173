package spikejoule.run;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.ClusterOptions;
import spikejoule.cluster.PartRange;
import spikejoule.cluster.TaskScheduler;
import spikejoule.cluster.WorkerPool;
import spikejoule.engine.Job;
import spikejoule.engine.RemoteCores;
import spikejoule.io.FileStamps;
import spikejoule.io.ResumeCache;
import spikejoule.run.result.Accuracy;
import spikejoule.run.result.PricedRun;
import spikejoule.run.result.WindowScorer;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.trace.Capture;
import spikejoule.trace.InputFormat;
import spikejoule.trace.InputSource;
import spikejoule.trace.InputSummary;
import spikejoule.trace.Samples;

/**
 * One pass over the samples. It runs in this process, or divides the samples or the cores among
 * workers. Samples are added up in order, so the sums are the same in every case.
 */
final class Execution {
  private final List<SampleAccumulator> accumulators;

  private final List<Deployment> all;
  private final Deployment first;
  private final SharedSimulation simulation;
  private final List<InputSource> inputs;
  private final Supplier<Samples> opener;
  private final @Nullable Long steps;
  private final Runner.Progress progress;
  private final Set<String> assumptions = new ConcurrentSkipListSet<>();
  private final AtomicLong done = new AtomicLong();
  private volatile @Nullable Samples reading;
  private long count;
  private @Nullable List<Path> files;

  Execution(
      List<Deployment> all,
      List<InputSource> inputs,
      InputFormat format,
      @Nullable WindowScorer replay,
      Runner.Watchers watchers,
      Consumer<String> warnings) {
    this.all = all;
    this.inputs = inputs;
    first = all.get(0);
    simulation = new SharedSimulation(all, replay, watchers);
    opener = () -> Samples.open(inputs, format, warnings);
    // A sample's length is not known beforehand if its steps are events, or are played at another
    // speed.
    steps = format.singly() || format.options().speed() != 1 ? null : format.steps();
    progress = watchers.progress();
    accumulators =
        all.stream().map(each -> new SampleAccumulator(each.costModel, each.readout)).toList();
  }

  /** What the readers have assumed about the samples so far, sorted. */
  List<String> assumptions() {
    Samples samples = reading;
    assumptions.addAll(samples == null ? List.of() : samples.assumptions());
    return List.copyOf(assumptions);
  }

  /** With a {@code cache}, it saves its progress there and resumes from any that it finds. */
  Execution run(@Nullable ResumeCache cache) {
    try (Samples samples = open()) {
      count = samples.count();
      if (cache == null || count == 1 || !isRepeatable()) {
        dispatch(samples);
        return this;
      }
      String key = key();
      cache.find(key, Checkpoint.State.class).ifPresent(this::resume);
      try (Checkpoint unused = new Checkpoint(cache, key, this::state, progress::note)) {
        dispatch(samples);
      }
      return this;
    }
  }

  /** Once it has run: the figures at one deployment's prices. */
  PricedRun priced(int deployment, @Nullable Capture capture) {
    Deployment own = all.get(deployment);
    return new PricedRun(
        own.network,
        own.costModel,
        own.readout,
        accumulators.get(deployment).sums(),
        CaptureRules.notes(capture, own),
        accuracy());
  }

  /** Once it has run: how its labels are scored. */
  Accuracy accuracy() {
    return new Accuracy(
        first.settings.input().classNames(), requireNonNull(reading).otherLabelOrders());
  }

  /** Once it has run: what was seen in all of its input. */
  InputSummary input() {
    return accumulators.get(0).input();
  }

  private Samples open() {
    assumptions();
    Samples samples = opener.get();
    reading = samples;
    return samples;
  }

  /** Whether a sample can run again, or in another process, with the same effect. */
  private boolean isRepeatable() {
    return !simulation.inOrder()
        && inputs.stream().noneMatch(input -> input.memory() != null)
        && files().stream().noneMatch(file -> new InputSource(file, null).isPipe());
  }

  private List<Path> modelFiles() {
    return all.stream().flatMap(each -> each.files().stream()).distinct().toList();
  }

  /** Every file that the run reads. Folders of input are listed once. */
  private List<Path> files() {
    if (files == null) {
      files =
          Stream.concat(modelFiles().stream(), inputs.stream().flatMap(InputSource::files))
              .distinct()
              .toList();
    }
    return files;
  }

  private String key() {
    return all.stream().map(each -> each.spec.options() + " " + each.spec.unrounded()).toList()
        + " "
        + inputs
        + FileStamps.of(files().stream());
  }

  private synchronized Checkpoint.State state() {
    return new Checkpoint.State(
        accumulators.stream().map(SampleAccumulator::sums).toList(), assumptions());
  }

  private void resume(Checkpoint.State state) {
    IntStream.range(0, accumulators.size())
        .forEach(i -> accumulators.get(i).restore(state.sums().get(i)));
    assumptions.addAll(state.assumptions());
    progress.note(
        String.format(
            Locale.ROOT,
            "resumed: %,d of %,d samples had been finished before an interruption",
            finished(),
            count));
  }

  private synchronized long finished() {
    return accumulators.get(0).samples();
  }

  private synchronized void add(Job.FinishedSample<SampleRecorder.Measurement> sample) {
    IntStream.range(0, accumulators.size())
        .forEach(i -> accumulators.get(i).add(sample, sample.result().costs().get(i)));
  }

  private void dispatch(Samples samples) {
    ClusterOptions cluster = first.settings.cluster();
    if (finished() == count) {
      return;
    } else if (cluster == null) {
      simulate(samples, null);
      return;
    }
    try (WorkerPool pool = WorkerPool.join(cluster)) {
      pool.size(); // Fails here if it cannot join.
      if (cluster.spread() != ClusterOptions.Spread.CORES
          && runUnsplit(pool, samples, cluster.spread() == ClusterOptions.Spread.SAMPLES)) {
        return;
      }
      first.runDistributed(
          pool,
          simulation.instrumentation,
          isRepeatable(),
          progress::note,
          remote -> {
            if (samples.given() == 0) {
              simulate(samples, remote);
            } else {
              try (Samples afresh = open()) {
                simulate(afresh, remote);
              }
            }
          });
    }
  }

  /**
   * Runs the remaining samples with the whole network in each process. If no heap holds it, this
   * returns false, or throws if it {@code must} run.
   */
  private boolean runUnsplit(WorkerPool pool, Samples samples, boolean must) {
    if (!isRepeatable()) {
      if (!must && !Heap.holds(first.bytes())) {
        return false;
      }
      progress.note(
          "a run that is watched step by step, or reads a pipe, cannot share out its samples, and"
              + " runs in this process");
      simulate(samples, null);
      return true;
    }
    try {
      distributeSamples(pool);
      return true;
    } catch (BadInputException e) {
      if (must || !Heap.wasShort(e)) {
        throw e;
      }
      return false;
    }
  }

  private void distributeSamples(WorkerPool pool) {
    startProgress();
    Map<Long, SamplesTask.Batch> early = new HashMap<>();
    SamplesTask task = new SamplesTask(all.stream().map(each -> each.spec).toList());
    new TaskScheduler<>(
            pool, task, inputs, modelFiles(), TaskScheduler.BatchSize.BATCH, progress::note)
        .run(
            new PartRange(finished(), count),
            first.bytes(),
            (range, batch) -> {
              assumptions.addAll(batch.assumptions());
              early.put(range.from(), batch);
              for (SamplesTask.Batch next; (next = early.remove(finished())) != null; ) {
                next.samples().forEach(this::add);
              }
              advance(range.size() * unitsPerSample());
            });
  }

  private void simulate(Samples samples, @Nullable RemoteCores remote) {
    startProgress();
    samples.skipTo(finished());
    simulation.run(
        samples,
        count - finished(),
        remote,
        window -> advance(steps != null ? window.steps() : window.last() ? 1 : 0),
        this::add);
  }

  private long unitsPerSample() {
    return steps == null ? 1 : steps;
  }

  private void startProgress() {
    done.set(0);
    progress.update(0, count * unitsPerSample(), steps == null ? "samples" : "steps");
    advance(finished() * unitsPerSample());
  }

  private void advance(long units) {
    if (units > 0) {
      progress.update(
          done.addAndGet(units), count * unitsPerSample(), steps == null ? "samples" : "steps");
    }
  }
}
