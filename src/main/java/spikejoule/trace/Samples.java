package spikejoule.trace;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/** The samples of a run, in order. Each is read when it is needed, so memory holds only a few. */
public final class Samples implements Iterator<Sample>, AutoCloseable {
  private final InputFormat format;
  private final Catalogue catalogue;
  private final Deque<Member> members = new ArrayDeque<>();
  private long count;
  private boolean events;

  // The array being read, and its samples.
  private InputStream stream = InputStream.nullInputStream();
  private Iterator<Sample> rest = Collections.emptyIterator();

  private Samples(InputFormat format, Consumer<String> warnings) {
    this.format = format;
    this.catalogue = new Catalogue(warnings);
  }

  /** Finds the files and checks the arrays' shapes. No sources make one silent sample. */
  public static Samples open(List<Source> sources, InputFormat format, Consumer<String> warnings) {
    Samples samples = new Samples(format, warnings);
    try {
      samples.list(sources);
      return samples;
    } catch (RuntimeException e) {
      samples.close();
      throw e;
    }
  }

  private void list(List<Source> sources) {
    sources.stream()
        .sorted(Comparator.comparing(Source::toString))
        .forEach(source -> members.addAll(catalogue.list(source)));
    for (Member listed : members) {
      if (format.still() && !listed.array()) {
        throw new BadInputException(
            listed.place() + ": --encode is for arrays of static values, and this is a recording");
      }
      events |= !listed.array();
      count += listed.array() ? openArray(listed).count() : 1;
    }
    Limit.SAMPLES.check(count);
    if (sources.isEmpty()) {
      count = 1;
      rest = List.of(new Sample("silence", null, warnings -> SparseFrames.silence(1))).iterator();
    }
  }

  public long count() {
    return count;
  }

  /** Whether any sample is an event recording, so that the bin width matters. */
  public boolean hasEvents() {
    return events;
  }

  @Override
  public boolean hasNext() {
    return rest.hasNext() || !members.isEmpty();
  }

  @Override
  public synchronized Sample next() {
    if (!rest.hasNext()) {
      Member next = members.remove();
      rest =
          next.array()
              ? openArray(next)
              : List.of(new Sample(next.name(), next.label(), warnings -> bin(next, warnings)))
                  .iterator();
    }
    Sample sample = rest.next();
    return new Sample(
        sample.name(), sample.label(), warnings -> shape(sample.opener().open(warnings)));
  }

  private Frames shape(Frames frames) {
    Frames fitted = format.steps() == null ? frames : frames.fit(format.steps());
    return format.transform() == null ? fitted : fitted.map(format.size(), format.transform());
  }

  private ArraySamples openArray(Member array) {
    return BadInputException.within(
        array.place(),
        () -> {
          stream.close();
          stream = array.content().open();
          return new ArraySamples(array, new NpyReader(stream), format);
        });
  }

  private Frames bin(Member recording, Consumer<String> warnings) {
    Consumer<String> placed = warning -> warnings.accept(recording.place() + ": " + warning);
    return BadInputException.within(
        recording.place(),
        () -> {
          try (InputStream in = recording.content().open()) {
            Events events = AtisFormat.read(in, placed);
            return new BinnedEvents(events, Sensor.of(format), format.binMicros(), placed);
          }
        });
  }

  @Override
  public synchronized void close() {
    try (catalogue) {
      stream.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
