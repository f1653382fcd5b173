package spikejoule.trace.event;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import spikejoule.io.TextTable;
import spikejoule.support.BadInputException;

/** Reads events from text: CSV in any order of columns, Metavision's CSV and events.txt. */
public final class TextEvents implements EventTable.Rows {
  private static final Pattern GEOMETRY =
      Pattern.compile("(?i)geometry\\D{0,3}(\\d{1,9})\\D{1,3}(\\d{1,9})");

  /** How the Event Camera Dataset writes seconds. */
  private static final Pattern NINE_DECIMALS = Pattern.compile("\\d+[.,]\\d{9}");

  private final TextTable table;
  private final ReaderNotes notes;
  private final int width;
  private TextTable.@Nullable Row first;
  private long line;
  private double[] previous = new double[0];

  private TextEvents(TextTable table, int width, ReaderNotes notes) {
    this.table = table;
    this.width = width;
    this.notes = notes;
  }

  /** Whether a text file among recordings is one too, and not a read-me or another sensor's log. */
  public static boolean holdsEvents(InputStream in) throws IOException {
    try {
      TextTable table = new TextTable(in);
      TextTable.Row row = table.next();
      return !names(table).isEmpty() || (row != null && row.size() == 4 && row.numbers() == 4);
    } catch (BadInputException e) {
      return false;
    }
  }

  private static List<String> names(TextTable table) {
    return table.preamble().stream()
        .map(TextTable.Row::cells)
        .filter(cells -> cells.size() >= table.width() && EventColumns.named(cells) != null)
        .reduce((earlier, later) -> later)
        .orElse(List.of());
  }

  static Recording open(ByteInput in, ReadOptions options, ReaderNotes notes) throws IOException {
    TextTable table = new TextTable(in.stream());
    List<String> names = names(table);
    TextEvents rows = new TextEvents(table, names.isEmpty() ? table.width() : names.size(), notes);
    TextTable.Row first = table.next();
    if (names.isEmpty()
        && (first == null || (options.columns() == null && first.numbers() < first.size()))) {
      throw new BadInputException(
          "not a known kind of input: text, but with no table of events: expected columns such as"
              + " t,x,y,p");
    }
    rows.first = first;
    EventTable events = new EventTable(rows, rows.width, names, options, notes);
    SensorSize sensor = geometry(table);
    if (first != null
        && names.isEmpty()
        && events.columns().t() == 0
        && NINE_DECIMALS.matcher(first.cells().get(0)).matches()) {
      return events.recording("events.txt", sensor, TimestampUnit.SECOND);
    }
    return events.recording("CSV", sensor, null);
  }

  /** From Metavision's comment, or a first line of two numbers. */
  private static @Nullable SensorSize geometry(TextTable table) {
    for (TextTable.Row row : table.preamble()) {
      String text = String.join(",", row.cells());
      Matcher size = GEOMETRY.matcher(text);
      if (size.find()) {
        return SensorSize.parse(size.group(1) + "x" + size.group(2));
      } else if (text.matches("\\d{2,4},\\d{2,4}") && !row.comment()) {
        return SensorSize.parse(text);
      }
    }
    return null;
  }

  @Override
  public boolean next(double[] values) throws IOException {
    TextTable.Row row = first == null ? table.next() : first;
    first = null;
    if (row == null) {
      return false;
    }
    line = row.line();
    for (int i = 0; i < width; i++) {
      values[i] = i < row.size() ? TextTable.parse(row.cells().get(i)) : Double.NaN;
    }
    if (!row.ended() && (row.size() < width || lostDigits(values))) {
      notes.warn("cut short: the unfinished line " + line + " is ignored");
      return false;
    } else if (row.size() > width) {
      throw row.fault(
          "it has %s columns and the table %s; a decimal comma needs quotes or another separator"
              .formatted(row.size(), width));
    }
    previous = previous.length == 0 ? new double[width] : previous;
    System.arraycopy(values, 0, previous, 0, width);
    return true;
  }

  /** Whether the last column, too large for a polarity or a pixel, has become far smaller. */
  private boolean lostDigits(double[] values) {
    return previous.length > 0
        && previous[width - 1] > 4096
        && values[width - 1] <= previous[width - 1] / 9;
  }

  @Override
  public String place() {
    return "line " + line;
  }
}
