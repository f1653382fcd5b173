package spikejoule.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * Reads a text table in any common encoding, with any common separator, quotes, decimal commas,
 * comments and empty rows. It streams, and leaves the stream open. Not thread-safe.
 */
public final class TextTable {
  private static final int LINES_SAMPLED = 64;
  private static final char BLANKS = ' ';
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+([.,]\\d+|\\.)?|\\.\\d+)([eE][-+]?\\d{1,3})?");

  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#N/A|#[A-Z]{3,}(/0)?[!?][,;\\t|]");

  /** One line's cells, trimmed. {@code ended} is false for a last line with no line break. */
  public record Row(long line, List<String> cells, boolean comment, boolean ended) {
    public int size() {
      return cells.size();
    }

    public BadInputException fault(String cause) {
      return new BadInputException("line " + line + ": " + cause);
    }

    public double number(int column) {
      double value = column < size() ? parse(cells.get(column)) : Double.NaN;
      if (Double.isNaN(value)) {
        String found = column < size() ? "'" + cells.get(column) + "'" : "none";
        throw fault("expected a number in column " + (column + 1) + ", and found " + found);
      }
      return value;
    }

    public long numbers() {
      return cells.stream().filter(cell -> !Double.isNaN(parse(cell))).count();
    }
  }

  private record Line(long number, String text, boolean ended) {
    boolean comment() {
      return text.startsWith("#")
          ? !SPREADSHEET_ERROR.matcher(text).lookingAt()
          : text.startsWith("%");
    }
  }

  private final Reader in;
  private final char[] buffer = new char[1 << 13];
  private final StringBuilder line = new StringBuilder();
  private final Deque<Line> sampled = new ArrayDeque<>();
  private final List<Row> preamble = new ArrayList<>();
  private final char separator;
  private final int width;
  private int position;
  private int end;
  private long lines;
  private boolean afterReturn;

  public TextTable(InputStream bytes) throws IOException {
    BufferedInputStream buffered = new BufferedInputStream(bytes);
    buffered.mark(TextEncoding.HEAD_BYTES);
    byte[] head = buffered.readNBytes(TextEncoding.HEAD_BYTES);
    buffered.reset();
    InputFile.head(head);
    if (!TextEncoding.isText(head)) {
      throw new BadInputException("not a text file; save the table as CSV");
    }
    in = new InputStreamReader(buffered, TextEncoding.of(head));
    List<String> texts = new ArrayList<>();
    for (Line next; texts.size() < LINES_SAMPLED && (next = readLine()) != null; ) {
      sampled.add(next);
      Limit.HEADER_LINES.check(sampled.size());
      if (!next.comment()) {
        texts.add(next.text());
      }
    }
    // The first lines may be titles, and the last may be cut short.
    List<String> typical = texts.subList(texts.size() / 2, texts.size());
    separator = separator(texts.size() == 2 ? texts : typical);
    width =
        typical.stream()
            .mapToInt(text -> split(text).size())
            .sorted()
            .skip(typical.size() / 2)
            .findFirst()
            .orElse(0);
    while (!sampled.isEmpty() && !isData(row(sampled.element()))) {
      preamble.add(row(sampled.remove()));
    }
  }

  private boolean isData(Row row) {
    return !row.comment()
        && row.size() >= width
        && 2 * row.numbers() >= Math.max(1, row.size() - 1);
  }

  private static char separator(List<String> texts) {
    Predicate<Predicate<String>> most =
        test -> 2 * texts.stream().filter(test).count() >= Math.max(1, texts.size());
    for (char mark : new char[] {'\t', ';', '|'}) {
      if (most.test(text -> text.indexOf(mark) >= 0)) {
        return mark;
      }
    }
    boolean spacedNumbers =
        most.test(
            text ->
                text.contains(" ")
                    && Stream.of(text.split(" +", -1)).allMatch(NUMBER.asMatchPredicate()));
    return !spacedNumbers && most.test(text -> text.contains(",")) ? ',' : BLANKS;
  }

  /** How many cells a typical row has. */
  public int width() {
    return width;
  }

  /** The titles, comments and column names: all that comes before the first row with numbers. */
  public List<Row> preamble() {
    return preamble;
  }

  /** The next row after the preamble that is neither empty nor a comment; null at the end. */
  public @Nullable Row next() throws IOException {
    for (Line next; (next = sampled.isEmpty() ? readLine() : sampled.remove()) != null; ) {
      if (!next.comment()) {
        return row(next);
      }
    }
    return null;
  }

  private Row row(Line read) {
    return new Row(
        read.number(),
        split(read.comment() ? read.text().substring(1).strip() : read.text()),
        read.comment(),
        read.ended());
  }

  private List<String> split(String text) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    for (int from = 0, at = 0; at <= text.length(); at++) {
      char c = at < text.length() ? text.charAt(at) : separator;
      quoted = at < text.length() && quoted != (c == '"');
      if (!quoted && (c == separator || (separator == BLANKS && c == '\t'))) {
        String cell = text.substring(from, at).strip();
        if (cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")) {
          cells.add(cell.substring(1, cell.length() - 1).replace("\"\"", "\"").strip());
        } else if (separator != BLANKS || !cell.isEmpty()) {
          cells.add(cell);
        }
        from = at + 1;
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** The next line that holds more than separators. */
  private @Nullable Line readLine() throws IOException {
    line.setLength(0);
    boolean filled = false;
    while (true) {
      if (position == end) {
        position = 0;
        end = Math.max(0, in.read(buffer));
        if (end == 0) {
          return filled ? new Line(++lines, trimmed(), false) : null;
        }
      }
      if (line.length() > Limit.LINE_CHARACTERS.most()) {
        Limit.LINE_CHARACTERS.check(line.length(), "line " + (lines + 1));
      }
      char c = buffer[position++];
      if (c == '\n' || c == '\r') {
        lines += c == '\n' && afterReturn ? 0 : 1;
        afterReturn = c == '\r';
        if (filled) {
          return new Line(lines, trimmed(), true);
        }
        line.setLength(0);
      } else if (c != '\uFEFF' && c != '\u001a') {
        afterReturn = false;
        line.append(c == '\u00a0' ? ' ' : c == '\u2212' ? '-' : c);
        filled = filled || " \t\f\u00a0,;|\"".indexOf(c) < 0;
      }
    }
  }

  /** A leading tab is kept, since it stands after an empty cell. */
  private String trimmed() {
    int from = 0;
    while (line.charAt(from) == ' ') {
      from++;
    }
    return line.substring(from).stripTrailing();
  }

  /** A cell's number, with a decimal point or comma; a truth value as 0 or 1; otherwise NaN. */
  public static double parse(String cell) {
    long whole = 0;
    int digits = 0;
    while (digits < cell.length()
        && digits < 18
        && cell.charAt(digits) >= '0'
        && cell.charAt(digits) <= '9') {
      whole = 10 * whole + cell.charAt(digits++) - '0';
    }
    if (digits > 0 && digits == cell.length()) {
      return (double) whole;
    } else if (NUMBER.matcher(cell).matches()) {
      double value = Double.parseDouble(cell.replace(',', '.'));
      return Double.isFinite(value) ? value : Double.NaN;
    }
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "true", "on" -> 1;
      case "false", "off" -> 0;
      default -> Double.NaN;
    };
  }
}
