package spikejoule.report;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import spikejoule.io.OutputFile;

/** Writes records as the rows of a CSV file. Text stays text, even in a spreadsheet. */
public final class Csv<T> implements Consumer<T> {
  /** A column's name, and how to find its cell. Null gives an empty one. */
  public record Column<T>(String name, Function<T, @Nullable Object> value) {}

  private final OutputFile file;
  private final List<Column<T>> columns;

  public Csv(OutputFile file, List<Column<T>> columns) {
    this.file = file;
    this.columns = columns;
    row(Column::name);
  }

  @Override
  public void accept(T record) {
    row(column -> column.value().apply(record));
  }

  private void row(Function<Column<T>, @Nullable Object> cell) {
    file.write(
        writer ->
            writer.write(
                columns.stream()
                    .map(column -> text(cell.apply(column)))
                    .collect(Collectors.joining(",", "", "\n"))));
  }

  private static String text(@Nullable Object cell) {
    if (!(cell instanceof String text)) {
      return cell == null || cell.equals(Double.NaN) ? "" : cell.toString();
    }
    // A spreadsheet would run what begins like a formula.
    String inert =
        text.matches("(?s)\\s*[=+@-].*") && !text.matches("-[\\d.]+") ? "'" + text : text;
    return inert.matches("[^,;\"\\p{Cc}]*") ? inert : "\"" + inert.replace("\"", "\"\"") + "\"";
  }
}
