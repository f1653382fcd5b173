package spikejoule.trace.event;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/**
 * Turns rows of numbers, from text or from arrays, into events. Where the order of the columns or
 * the unit of time is not given, it infers them from the first 1,000 rows.
 */
final class EventTable implements EventStream {
  private static final int ROWS_SAMPLED = 1000;
  private static final int BATCH = 256;

  /** A source of rows. */
  interface Rows {
    /** Fills in the next row; false at the end. */
    boolean next(double[] row) throws IOException;

    /** How an error names the last row read. */
    String place();
  }

  private final Rows rows;
  private final double[] row;
  private final Deque<double[]> sampled = new ArrayDeque<>();
  private final Deque<String> sampledPlaces = new ArrayDeque<>();
  private final EventBatch events = new EventBatch();
  private final EventColumns columns;
  private final ReaderNotes notes;
  private @Nullable TimestampUnit tick;
  private boolean ended;

  /** {@code names} may be empty. The user's options come before what the file says. */
  EventTable(Rows rows, int width, List<String> names, ReadOptions options, ReaderNotes notes)
      throws IOException {
    this.rows = rows;
    this.notes = notes;
    row = new double[width];
    while (sampled.size() < ROWS_SAMPLED && read()) {
      sampled.add(row.clone());
      sampledPlaces.add(rows.place());
    }
    EventColumns named = EventColumns.named(Objects.requireNonNullElse(options.columns(), names));
    columns = named == null ? EventColumns.guessed(List.copyOf(sampled), width) : named;
    if (columns.width() > width) {
      throw new BadInputException(
          "the columns " + columns.order() + " are named, and its rows have " + width);
    } else if (named == null) {
      notes.assume("columns " + columns.order() + " (--columns)");
    } else if (options.columns() == null
        && (columns.y() == EventColumns.NONE || columns.p() == EventColumns.NONE)
        && width > IntStream.range(0, width).filter(columns::uses).count()) {
      throw new BadInputException(
          "among its columns %s, y or the polarity is not named;".formatted(names)
              + " give their order with --columns, as in t,x,y,p");
    }
    boolean byName = options.tick() == null && columns.t() < names.size();
    tick = byName ? TimestampUnit.named(names.get(columns.t())) : options.tick();
  }

  EventColumns columns() {
    return columns;
  }

  /** Settles the unit of time. {@code usual} is this format's unit for times with decimals. */
  Recording recording(String format, @Nullable SensorSize sensor, @Nullable TimestampUnit usual) {
    if (tick == null) {
      double[] times =
          sampled.stream()
              .mapToDouble(values -> values[columns.t()])
              .filter(Double::isFinite)
              .toArray();
      TimestampUnit suggested = TimestampUnit.suggestedBy(times);
      tick = usual != null && !TimestampUnit.MICROSECOND.equals(suggested) ? usual : suggested;
      if (tick == null) {
        double example =
            DoubleStream.of(times).filter(t -> t != Math.rint(t)).findFirst().orElseThrow();
        throw new BadInputException(
            "the unit of times such as %s is ambiguous; give it with --time-unit s, ms or us"
                .formatted(Words.number(example)));
      }
      notes.assume("times in " + tick + " (--time-unit)");
    }
    if (columns.p() == EventColumns.NONE && columns.y() != EventColumns.NONE) {
      notes.warn("no column is named as the polarity, so all events are OFF");
    }
    return new Recording(
        format, sensor, columns.p() != EventColumns.NONE, columns.y() == EventColumns.NONE, this);
  }

  private boolean read() throws IOException {
    ended = ended || !rows.next(row);
    return !ended;
  }

  @Override
  public @Nullable EventBatch next() throws IOException {
    events.keep(0);
    while (!sampled.isEmpty()) {
      String place = sampledPlaces.remove();
      add(sampled.remove(), () -> place);
    }
    Supplier<String> place = rows::place;
    while (events.size() < BATCH && read()) {
      add(row, place);
    }
    return events.size() == 0 ? null : events;
  }

  private void add(double[] values, Supplier<String> place) {
    try {
      events.add(
          requireNonNull(tick).rounded(number(values, columns.t())),
          coordinate(values, columns.x()),
          coordinate(values, columns.y()),
          number(values, columns.p()) > 0 ? 1 : 0);
    } catch (BadInputException e) {
      throw e.in(place.get());
    }
  }

  private static double number(double[] values, int column) {
    if (column != EventColumns.NONE && Double.isNaN(values[column])) {
      throw new BadInputException("column " + (column + 1) + " holds no number");
    }
    return column == EventColumns.NONE ? 0 : values[column];
  }

  private static int coordinate(double[] values, int column) {
    double value = number(values, column);
    if (value != Math.rint(value)) {
      throw new BadInputException(
          "the coordinate " + Words.number(value) + " is not a whole number; check --columns");
    }
    return (int) value;
  }
}
