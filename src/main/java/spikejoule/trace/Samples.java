package spikejoule.trace;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import spikejoule.io.NpyReader;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;
import spikejoule.trace.event.ReaderNotes;

/**
 * The samples of a run, in order. Each is read when it is needed, so memory holds only a few. Any
 * thread may open a sample that it has been given.
 */
public final class Samples implements Iterator<Sample>, AutoCloseable {
  private final InputFormat format;
  private final InputOptions options;
  private final InputListing listing;
  private final Deque<InputEntry> entries = new ArrayDeque<>();
  private final Set<String> assumptions = new ConcurrentSkipListSet<>();

  /** The recordings that are open, so that a failed run can close their files. */
  private final Set<RecordingPipeline> pipelines = ConcurrentHashMap.newKeySet();

  private @Nullable CaptureSamples captured;
  private Labels labels = Labels.NONE;
  private long count;
  private long given;

  // The array that is being read, and the samples that are left of the current entry.
  private InputStream stream = InputStream.nullInputStream();
  private Iterator<Sample> rest = Collections.emptyIterator();

  private Samples(InputFormat format, Consumer<String> warnings) {
    this.format = format;
    this.options = format.options();
    boolean takesFour = format.size() == 4 && options.read().columns() == null;
    this.listing = new InputListing(format.still() || takesFour, warnings);
  }

  /** Finds the files and checks the arrays' shapes. No sources make one silent sample. */
  public static Samples open(
      List<InputSource> sources, InputFormat format, Consumer<String> warnings) {
    Samples samples = new Samples(format, warnings);
    try {
      samples.list(sources);
      return samples;
    } catch (RuntimeException e) {
      samples.close();
      throw e;
    }
  }

  private void list(List<InputSource> sources) {
    Capture capture = Capture.among(sources);
    if (capture != null) {
      list(capture);
      return;
    }
    boolean alone = options.labels() == null && sources.size() == 1;
    Path labelFile = alone ? Labels.beside(sources.get(0).path()) : options.labels();
    labels = labelFile == null ? Labels.NONE : listing.labels(labelFile);
    for (InputSource source :
        sources.stream().sorted(Comparator.comparing(InputSource::toString)).toList()) {
      Path beside = labelFile == null ? Labels.beside(source.path()) : null;
      List<Timeline.Segment> segments =
          beside == null ? labels.segments() : listing.labels(beside).segments();
      for (InputEntry entry : listing.list(source)) {
        entries.add(segments.isEmpty() ? entry : entry.with(segments));
      }
    }
    if (!labels.segments().isEmpty() && entries.size() != 1) {
      throw new BadInputException(
          "%s: segments belong to one recording, and there are %s;"
                  .formatted(labelFile, entries.size())
              + " name each file of them NAME_labels.csv beside its recording");
    }
    for (InputEntry listed : entries) {
      if (listed.array() != null) {
        count += openArray(listed).count();
      } else if (format.still()) {
        throw new BadInputException(
            listed.place() + ": --encode is for arrays of static values, and this is a recording");
      } else {
        assumptions.add(
            format.keepsOrder() ? "events in order of time" : options.binning().toString());
        count += options.whole() ? 1 : Math.max(1, listed.segments().size());
      }
    }
    Limit.SAMPLES.check(count);
    if (sources.isEmpty()) {
      count = 1;
      rest = List.of(new Sample("silence", null, warnings -> SparseFrames.silence(1))).iterator();
    }
    checkLabelCount(labelFile);
  }

  /** A capture that can give no accuracy takes no labels. */
  private void list(Capture capture) {
    if (format.still()) {
      throw new BadInputException(
          capture.file() + ": --encode is for arrays of static values, and a capture holds steps");
    }
    Path labelFile = capture.noAccuracy() == null ? options.labels() : null;
    labels = labelFile == null ? Labels.NONE : listing.labels(labelFile);
    if (!labels.segments().isEmpty()) {
      throw new BadInputException(labelFile + ": segments belong to a recording, not a capture");
    }
    count = capture.samples();
    checkLabelCount(labelFile);
    captured = new CaptureSamples(capture, format);
    rest = captured;
  }

  private void checkLabelCount(@Nullable Path labelFile) {
    if (!labels.inOrder().isEmpty() && labels.inOrder().size() != count) {
      String held = Words.count(labels.inOrder().size(), "label");
      throw new BadInputException(
          labelFile + ": it holds " + held + " for " + Words.count(count, "sample"));
    }
  }

  public long count() {
    return count;
  }

  /** How many samples have been taken or skipped. */
  public synchronized long given() {
    return given;
  }

  public void skipTo(long number) {
    while (given() < number) {
      next();
    }
  }

  /** An iterator over the next {@code count} samples. */
  public Iterator<Sample> next(long count) {
    long end = given() + count;
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return given() < end;
      }

      @Override
      public Sample next() {
        return Samples.this.next();
      }
    };
  }

  /** At most {@code most} of the samples, evenly spread, each cut after {@code steps} steps. */
  public Iterator<Sample> some(int most, int steps) {
    List<Sample> chosen = new ArrayList<>();
    for (long number = 0; chosen.size() < most && hasNext(); number++) {
      Sample sample = next();
      if (number * most >= chosen.size() * count) {
        Sample.Opener shortened = warnings -> sample.opener().open(warnings).atMost(steps);
        chosen.add(new Sample(sample.name(), sample.label(), shortened));
      }
    }
    return chosen.iterator();
  }

  /** What was assumed about the samples opened so far, sorted. */
  public List<String> assumptions() {
    return List.copyOf(assumptions);
  }

  @Override
  public boolean hasNext() {
    return rest.hasNext() || !entries.isEmpty();
  }

  @Override
  public synchronized Sample next() {
    if (!rest.hasNext()) {
      InputEntry next = entries.remove();
      rest = next.array() == null ? recordings(next) : openArray(next);
    }
    Sample sample = rest.next();
    long number = given++;
    boolean unlabelled = labels.byName().isEmpty() && labels.inOrder().isEmpty();
    String label = unlabelled ? sample.label() : labels.of(sample.name(), number);
    return new Sample(
        sample.name(), label, warnings -> preprocess(sample.opener().open(warnings), number));
  }

  /** A sample's random numbers depend on the seed and its number alone, and so not on threads. */
  private Frames preprocess(Frames raw, long number) {
    SplittableRandom random =
        new SplittableRandom(new SplittableRandom(options.seed()).nextLong() + number);
    Long steps = format.steps();
    int size = format.size();
    if (format.singly() && raw.micros() >= 0) {
      return steps == null ? raw : SingleEvents.until(raw, steps * options.binning().amount());
    }
    Frames frames = steps == null ? raw : raw.fit(steps);
    frames = options.noise().add(Noise.Stage.BEFORE, frames, size, random.split());
    Encoding encoding = options.encoding();
    if (encoding != null) {
      frames = encoding.encode(frames, size, requireNonNull(steps), random.split());
    }
    frames = options.noise().addBackground(frames, size, options.binning(), random.split());
    frames = options.noise().add(Noise.Stage.AFTER, frames, size, random.split());
    frames = format.transform() == null ? frames : frames.mapEach(size, true, format.transform());
    if (options.speed() != 1) {
      frames = new SpeedChange(frames, size, options.speed(), random.split());
    }
    if (format.singly()) {
      assumptions.add("the spikes of one bin come in order of address");
      return new SingleEvents(frames, options.binning().amount());
    }
    return options.live()
        ? frames.paced(options.binning().micros("--live"), System::nanoTime, LockSupport::parkNanos)
        : frames;
  }

  private ArraySamples openArray(InputEntry array) {
    return BadInputException.within(
        array.place(),
        () -> {
          stream.close();
          stream = requireNonNull(array.array()).open();
          return new ArraySamples(array, new NpyReader(stream), format, assumptions::add);
        });
  }

  private Iterator<Sample> recordings(InputEntry entry) {
    List<Timeline.Segment> segments = entry.segments();
    if (segments.isEmpty() || options.whole()) {
      Sample.Opener whole = warnings -> openRecording(entry, null, warnings);
      return List.of(new Sample(entry.name(), entry.label(), whole)).iterator();
    }
    List<Sample> samples = new ArrayList<>();
    for (Timeline.Segment segment : segments) {
      Sample.Opener part = warnings -> openRecording(entry, segment, warnings);
      samples.add(new Sample(entry.name() + "#" + samples.size(), segment.label(), part));
    }
    return samples.iterator();
  }

  private Frames openRecording(
      InputEntry entry, Timeline.@Nullable Segment segment, Consumer<String> warnings) {
    return BadInputException.within(
        entry.place(),
        () -> {
          ReaderNotes notes = new ReaderNotes(warnings, assumptions::add).about(entry.place());
          RecordingPipeline pipeline =
              new RecordingPipeline(entry, format.recordingOptions(), segment, notes);
          pipelines.add(pipeline);
          return new Frames.Filter(pipeline.frames(format.axes())) {
            @Override
            public void close() {
              pipelines.remove(pipeline);
              super.close();
            }
          };
        });
  }

  @Override
  public synchronized void close() {
    pipelines.forEach(RecordingPipeline::close);
    CloseHelper.quietCloseAll(stream, listing, captured);
  }
}
