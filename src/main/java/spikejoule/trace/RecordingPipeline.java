package spikejoule.trace;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;
import spikejoule.trace.event.EventBatch;
import spikejoule.trace.event.EventStream;
import spikejoule.trace.event.ReaderNotes;
import spikejoule.trace.event.Recording;
import spikejoule.trace.event.SensorSize;
import spikejoule.trace.event.SortedEvents;

/**
 * One recording as the user's options ask for it: read, filtered, fitted and binned. Not
 * thread-safe.
 */
final class RecordingPipeline {
  private static final SensorSize NMNIST = new SensorSize(34, 34);
  private static final int MNIST_SIDE = 28;

  /** Real recordings hold a few stray events. More than this share means another camera. */
  private static final double STRAY_SHARE = 0.01;

  private static final int FEWEST_TO_JUDGE = 1000;

  private final InputEntry member;
  private final InputOptions options;
  private final Timeline.@Nullable Segment segment;
  private final ReaderNotes notes;
  private final List<Closeable> opened = new ArrayList<>();
  private final Recording header;
  private @Nullable SortedEvents sorted;

  /** What has passed the check of coordinates, and what has not. */
  private long inside;

  private final EventStatistics strays = new EventStatistics();
  private int widest;
  private int tallest;
  private @Nullable SensorSize source;
  private boolean sizedByModel;

  /** Reads the header. With a segment, only that stretch is played. */
  RecordingPipeline(
      InputEntry member,
      InputOptions options,
      Timeline.@Nullable Segment segment,
      ReaderNotes notes)
      throws IOException {
    this.member = member;
    this.options = options;
    this.segment = segment;
    this.notes = notes;
    try {
      header = requireNonNull(member.recording()).open(options.read(), notes, opened);
    } catch (IOException | RuntimeException e) {
      release(opened);
      throw e;
    }
  }

  Recording header() {
    return header;
  }

  /** Null unless the user or the file gives it. */
  @Nullable SensorSize statedSize() {
    return options.read().sensor() == null ? header.sensor() : options.read().sensor();
  }

  private interface EventScan<T> {
    T over(RecordingPipeline again) throws IOException;
  }

  /** Reads the recording through beforehand, for {@code purpose}. */
  private <T> T preview(String purpose, EventScan<T> pass) throws IOException {
    if (member.place().equals(InputEntry.PIPE)) {
      throw new BadInputException(
          "it can be read only once, and two passes are needed for " + purpose);
    }
    RecordingPipeline again = new RecordingPipeline(member, options, segment, ReaderNotes.UNHEARD);
    try {
      return pass.over(again);
    } finally {
      again.close();
    }
  }

  /** The size as stated, or else as far as the events reach. */
  SensorSize size() throws IOException {
    SensorSize stated = statedSize();
    if (stated != null) {
      return stated;
    }
    return inferred(
        preview(
            "finding the sensor's size; --sensor gives it",
            again -> EventStatistics.of(again.header.events())));
  }

  /** The size that the events suggest. Those of N-MNIST do not always reach its edges. */
  SensorSize inferred(EventStatistics statistics) {
    SensorSize reach = statistics.extent();
    boolean nmnist =
        header.format().equals("ATIS")
            && IntStream.of(reach.width(), reach.height())
                .allMatch(side -> side >= MNIST_SIDE && side <= NMNIST.width());
    notes.assume(
        nmnist
            ? "N-MNIST's " + NMNIST + " pixels (--sensor)"
            : "a sensor as large as the events reach (--sensor)");
    return nmnist ? NMNIST : reach;
  }

  /** In the file's order, on a sensor of any size, with only the window of time applied. */
  EventStream unbounded() {
    return EventFilters.keep(
        windowed(header.events()),
        (batch, e) -> {
          boolean addressed = batch.y(e) < EventBatch.ROWS;
          if (!addressed) {
            strays.add(batch, e);
          }
          return addressed;
        });
  }

  private EventStream windowed(EventStream all) {
    EventStream events =
        segment == null
            ? all
            : EventFilters.between(all, segment.startMicros(), segment.endMicros());
    EventFilters filters = options.filters();
    if (filters.from() == 0 && filters.to() == EventFilters.NO_END) {
      return events;
    }
    return new EventStream() {
      private @Nullable EventStream window;
      private @Nullable EventBatch first;

      @Override
      public @Nullable EventBatch next() throws IOException {
        if (window == null) {
          EventBatch batch = events.next();
          if (batch == null || batch.size() == 0) {
            return batch;
          }
          first = batch;
          window =
              EventFilters.between(
                  this::resume, batch.micros(0) + filters.from(), batch.micros(0) + filters.to());
        }
        return window.next();
      }

      private @Nullable EventBatch resume() throws IOException {
        EventBatch batch = first == null ? events.next() : first;
        first = null;
        return batch;
      }
    };
  }

  /**
   * The events on a sensor of this size, filtered and fitted. They are sorted, or in the file's
   * order.
   */
  EventStream fitted(SensorSize sensor, boolean inOrder) throws IOException {
    source = sensor;
    sorted = inOrder ? new SortedEvents(header.events(), options.live()) : null;
    EventStream events =
        windowed(sorted == null ? header.events() : sorted).map(batch -> onSensor(batch, sensor));
    Double hot = options.filters().hotHertz();
    if (hot != null) {
      events =
          EventFilters.keep(
              events,
              preview(
                  "--hot-pixels",
                  again ->
                      EventFilters.withoutHotPixels(
                          again.header.events().map(batch -> again.onSensor(batch, sensor)),
                          sensor,
                          hot,
                          notes)));
    }
    Long denoise = options.filters().denoiseMicros();
    return options
        .fit()
        .apply(
            denoise == null
                ? events
                : EventFilters.keep(events, EventFilters.withNeighbour(sensor, denoise)),
            sensor);
  }

  private EventBatch onSensor(EventBatch batch, SensorSize sensor) {
    int width = 0;
    int height = 0;
    for (int e = 0; e < batch.size(); e++) {
      width = Math.max(width, batch.x(e) + 1);
      height = Math.max(height, batch.y(e) + 1);
    }
    widest = Math.max(widest, width);
    tallest = Math.max(tallest, height);
    if (width > sensor.width() || height > sensor.height()) {
      int kept = 0;
      for (int e = 0; e < batch.size(); e++) {
        if (batch.x(e) < sensor.width() && batch.y(e) < sensor.height()) {
          batch.move(e, kept++);
        } else {
          strays.add(batch, e);
        }
      }
      batch.keep(kept);
    }
    inside += batch.size();
    return batch;
  }

  long outside() {
    return strays.events;
  }

  /** Frames for a model with this input. */
  Frames frames(List<Integer> axes) throws IOException {
    SpatialTransform fit = options.fit();
    SensorSize known = statedSize() == null && fit.reversible() ? null : size();
    int channels = fit.channels(header.polarised());
    InputGrid grid =
        InputGrid.of(axes, channels, header.audio(), known == null ? null : fit.after(known));
    boolean fits = known == null || fit.after(known).equals(grid.sensor());
    if (!fits || channels > grid.channels()) {
      throw mismatch(known == null ? fit.before(grid.sensor()) : known, grid, "");
    } else if (channels < grid.channels()) {
      notes.warn("it has one polarity and the model two, so the model's ON channel stays silent");
    }
    sizedByModel = known == null;
    if (known == null) {
      notes.assume("a sensor of the model's size (--sensor)");
    }
    return frames(known == null ? fit.before(grid.sensor()) : known, grid);
  }

  private BadInputException mismatch(SensorSize sensor, InputGrid grid, String evidence) {
    SpatialTransform fit = options.fit();
    List<String> remedies = new ArrayList<>();
    if (fit.channels(header.polarised()) > grid.channels()) {
      remedies.add("--polarity merge");
    }
    if (!fit.after(sensor).equals(grid.sensor())) {
      remedies.add(
          (statedSize() == null ? "--sensor " + sensor + " " : "")
              + SpatialTransform.suggestion(sensor, grid.sensor()));
    }
    return new BadInputException(
        "the recording spans "
            + sensor
            + " pixels"
            + evidence
            + (fit.keepsSize() ? "" : ", " + fit.after(sensor) + " as fitted,")
            + " and the model takes "
            + grid.sensor()
            + " in "
            + Words.count(grid.channels(), "channel")
            + "; try "
            + String.join(" ", remedies));
  }

  /** Refuses a recording of which much lies outside the sensor. */
  private EventStream checked(EventStream events, SensorSize sensor, InputGrid grid) {
    return () -> {
      EventBatch batch = events.next();
      long all = inside + outside();
      if ((batch == null || all >= FEWEST_TO_JUDGE)
          && (outside() > Math.max(1, STRAY_SHARE * all) || (inside == 0 && all > 0))) {
        String evidence = " (" + outside() + " of " + all + " events lie outside " + sensor + ")";
        SensorSize seen =
            new SensorSize(
                Math.max(strays.width, Math.min(widest, sensor.width())),
                Math.max(strays.height, Math.min(tallest, sensor.height())));
        if (sizedByModel && !options.fit().after(seen).equals(grid.sensor())) {
          throw mismatch(seen, grid, evidence);
        }
        throw new BadInputException(
            "its events reach "
                + seen
                + " pixels"
                + evidence
                + "; --sensor gives the camera's true size or kind");
      }
      return batch;
    };
  }

  Frames frames(SensorSize sensor, InputGrid grid) throws IOException {
    Binning binning = options.binning();
    long width = binning.amount();
    long bins = BinnedEvents.ANY_NUMBER;
    Long start = binning.start();
    UnaryOperator<EventStream> started =
        all -> start == null ? all : EventFilters.between(all, start, Long.MAX_VALUE);
    if (binning.mode() == Binning.Mode.TIME_BINS || binning.mode() == Binning.Mode.EVENT_BINS) {
      String option = "--" + Words.of(binning.mode());
      EventStatistics statistics =
          preview(option, again -> EventStatistics.of(started.apply(again.fitted(sensor, true))));
      bins = binning.amount();
      long span =
          start == null || statistics.events == 0 ? statistics.span() : statistics.latest - start;
      width = (binning.mode() == Binning.Mode.TIME_BINS ? span : statistics.events) / bins;
      if (width == 0 && statistics.events > 0) {
        throw new BadInputException(
            option
                + ": its "
                + Words.count(statistics.events, "event")
                + " in "
                + span
                + " us are too few for "
                + Words.count(bins, "bin"));
      }
    }
    BinnedEvents binned =
        new BinnedEvents(
            started.apply(checked(fitted(sensor, true), sensor, grid)),
            grid,
            binning,
            Math.max(1, width),
            bins);
    if (binned.exhausted()) {
      notes.warn(
          inside == 0
              ? "it holds no events"
                  + (segment == null && options.filters().from() == 0 ? "" : " in that time")
              : "the options leave none of its events");
    }
    return new Frames.Filter(binned) {
      @Override
      public boolean hasNext() {
        return BadInputException.within(member.place(), inner::hasNext);
      }

      @Override
      public void next(Sink sink) {
        if (hasNext()) {
          inner.next(sink);
        }
      }

      @Override
      public long micros() {
        return hasNext() ? inner.micros() : -1;
      }

      @Override
      public Timeline timeline() {
        return new Timeline(binned.startMicros(), member.segments());
      }

      @Override
      public void close() {
        RecordingPipeline.this.close();
      }
    };
  }

  /** Warns of what was odd in the part that was read, and closes the file. */
  void close() {
    if (outside() > 0) {
      notes.warn(
          Words.count(outside(), "event")
              + " outside the "
              + (source == null ? "sensor" : source + " pixels")
              + " dropped");
    } else if (sizedByModel
        && source != null
        && inside > 0
        && 2 * widest <= source.width()
        && 2 * tallest <= source.height()) {
      notes.warn(
          "the recording spans only "
              + widest
              + "x"
              + tallest
              + " of the model's "
              + source
              + " pixels");
    }
    if (sorted != null && sorted.stepsBack() > 0) {
      notes.warn(
          "time steps back "
              + Words.count(sorted.stepsBack(), "time")
              + "; the events were sorted");
    }
    release(opened);
  }

  private static void release(List<Closeable> opened) {
    CloseHelper.quietCloseAll(opened); // They were only read.
  }
}
