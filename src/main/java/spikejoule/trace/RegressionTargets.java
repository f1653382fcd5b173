package spikejoule.trace;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.io.InputFile;
import spikejoule.io.NpyHeader;
import spikejoule.io.NpyReader;
import spikejoule.io.TextTable;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.support.Words;
import spikejoule.trace.event.TimestampUnit;

/** The values that a regression's outputs should have over time, for scoring. Immutable. */
public final class RegressionTargets {
  private final int outputs;

  /** On the recording's clock; empty if the rows stand for the windows in order. */
  private final long[] times;

  private final double[] values;

  private RegressionTargets(int outputs, long[] times, double[] values) {
    this.outputs = outputs;
    this.times = times;
    this.values = values;
  }

  /**
   * Reads a table or array with a column for each output, and perhaps one of times before them.
   *
   * @param columns which to take, from 1, with any time first; empty for all
   */
  public static RegressionTargets read(Path file, int outputs, List<Integer> columns) {
    return BadInputException.within(
        file,
        () -> {
          boolean array = InputFile.head(file).startsWith(NpyHeader.MAGIC);
          try (InputStream in = Files.newInputStream(file)) {
            return array
                ? ofArray(new NpyReader(in), outputs, columns)
                : ofTable(new TextTable(in), outputs, columns);
          }
        });
  }

  private static RegressionTargets ofArray(NpyReader array, int outputs, List<Integer> columns)
      throws IOException {
    List<Long> shape = array.shape();
    int width = shape.size() < 2 ? 1 : shape.get(shape.size() - 1).intValue();
    int[] used = used(width, outputs, columns);
    double[] all = array.rest();
    double[] cells = new double[all.length / width * used.length];
    Arrays.setAll(cells, i -> all[i / used.length * width + used[i % used.length]]);
    return of(cells, used.length, outputs, null);
  }

  private static RegressionTargets ofTable(TextTable table, int outputs, List<Integer> columns)
      throws IOException {
    int[] used = used(table.width(), outputs, columns);
    DoubleStream.Builder cells = DoubleStream.builder();
    long count = 0;
    for (TextTable.Row row; (row = table.next()) != null; ) {
      IntStream.of(used).mapToDouble(row::number).forEach(cells);
      Heap.checkHalf(4L * Double.BYTES * used.length * ++count);
    }
    TimestampUnit named =
        table.preamble().stream()
            .filter(row -> row.size() == table.width())
            .map(row -> TimestampUnit.named(row.cells().get(used[0])))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return of(cells.build().toArray(), used.length, outputs, named);
  }

  private static int[] used(int width, int outputs, List<Integer> columns) {
    int[] used =
        columns.isEmpty()
            ? IntStream.range(0, Math.min(width, outputs + 2)).toArray()
            : columns.stream().mapToInt(column -> column - 1).toArray();
    if ((used.length != outputs && used.length != outputs + 1)
        || IntStream.of(used).anyMatch(column -> column >= width)) {
      throw new BadInputException(
          "it has %s and the model %s;"
                  .formatted(Words.count(width, "column"), Words.count(outputs, "output"))
              + " it needs one for each, after any times, and --target-columns picks them, as in"
              + " 1,5,6,7");
    }
    return used;
  }

  private static RegressionTargets of(
      double[] cells, int width, int outputs, @Nullable TimestampUnit named) {
    if (cells.length == 0 || DoubleStream.of(cells).anyMatch(value -> !Double.isFinite(value))) {
      throw new BadInputException("it holds no targets, or one that is not a number");
    } else if (width == outputs) {
      return new RegressionTargets(outputs, new long[0], cells);
    }
    double[] stamps =
        IntStream.range(0, cells.length / width).mapToDouble(row -> cells[row * width]).toArray();
    TimestampUnit tick = named == null ? TimestampUnit.suggestedBy(stamps) : named;
    if (tick == null) {
      throw new BadInputException(
          "the unit of its times is ambiguous; name their column t_s, t_ms or t_us");
    }
    long[] times = DoubleStream.of(stamps).mapToLong(tick::rounded).toArray();
    for (int row = 1; row < times.length; row++) {
      if (times[row] < times[row - 1]) {
        throw new BadInputException("its times step back at row " + (row + 1));
      }
    }
    double[] values = new double[times.length * outputs];
    Arrays.setAll(values, i -> cells[i / outputs * width + 1 + i % outputs]);
    return new RegressionTargets(outputs, times, values);
  }

  /** The target of a window that ends at this time, interpolated; null where the file has none. */
  public double @Nullable [] at(long window, long micros) {
    int found =
        times.length == 0
            ? (int) Math.min(window, Integer.MAX_VALUE)
            : Arrays.binarySearch(times, micros);
    int row = found >= 0 ? found : -found - 1;
    if (row >= values.length / outputs || (found < 0 && row == 0)) {
      return null;
    }
    double[] target = Arrays.copyOfRange(values, row * outputs, (row + 1) * outputs);
    for (int i = 0; found < 0 && i < outputs; i++) {
      double back = (double) (times[row] - micros) / (times[row] - times[row - 1]);
      target[i] += back * (values[(row - 1) * outputs + i] - target[i]);
    }
    return target;
  }
}
