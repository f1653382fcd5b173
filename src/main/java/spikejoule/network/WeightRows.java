package spikejoule.network;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table of weights. It either holds them in arrays or reads them on demand from a large matrix
 * outside the heap, so that a process need hold only the columns of its own cores. Immutable.
 */
public final class WeightRows {
  /** Columns copied side by side: a cache line of each row. */
  private static final int TILE = 16;

  private final int count;
  private final int width;
  private final float @Nullable [][] held;
  private final LinearMaps.Weights weights;

  /** Takes ownership of the arrays. */
  WeightRows(float[][] held) {
    this.count = held.length;
    this.width = held[0].length;
    this.held = held;
    this.weights = (column, row) -> held[row][column];
  }

  /** {@code weights} takes the column first. */
  WeightRows(int count, int width, LinearMaps.Weights weights) {
    this.count = count;
    this.width = width;
    this.held = null;
    this.weights = weights;
  }

  public int count() {
    return count;
  }

  public int width() {
    return width;
  }

  public float at(int row, int column) {
    return held != null ? held[row][column] : weights.at(column, row);
  }

  /** Returns the same table, held in arrays. */
  WeightRows held() {
    return held != null ? this : new WeightRows(columns(IntStream.range(0, width).toArray()));
  }

  /** Returns the rows with only these ascending columns. The arrays must not be written. */
  public float[][] columns(int[] columns) {
    if (held != null && columns.length == width) {
      return held;
    }
    float[][] rows = new float[count][columns.length];
    int tile = held != null ? Math.max(1, columns.length) : TILE;
    for (int first = 0; first < columns.length; first += tile) {
      for (int row = 0, end = Math.min(first + tile, columns.length); row < count; row++) {
        for (int column = first; column < end; column++) {
          rows[row][column] = at(row, columns[column]);
        }
      }
    }
    return rows;
  }

  /** The extra memory that {@link #columns} allocates for this many columns. */
  public long bytes(int columns) {
    return held != null && columns == width ? 0 : count * (24 + (long) Float.BYTES * columns);
  }

  /** How many weights of each row are not 0. */
  public int[] nonZeros() {
    int[] counts = new int[count];
    for (int first = 0; first < width; first += TILE) {
      for (int row = 0, end = Math.min(first + TILE, width); row < count; row++) {
        for (int column = first; column < end; column++) {
          counts[row] += at(row, column) == 0 ? 0 : 1;
        }
      }
    }
    return counts;
  }

  /** Returns a table whose row {@code i} is row {@code rows[i]} times {@code factors[i]}. */
  WeightRows picked(int[] rows, float[] factors) {
    if (held == null) {
      return new WeightRows(
          rows.length, width, (column, row) -> factors[row] * at(rows[row], column));
    }
    float[][] picked = new float[rows.length][];
    for (int row = 0; row < rows.length; row++) {
      picked[row] = factors[row] == 1 ? held[rows[row]] : held[rows[row]].clone();
      for (int column = 0; factors[row] != 1 && column < width; column++) {
        picked[row][column] *= factors[row];
      }
    }
    return new WeightRows(picked);
  }

  /** Returns a table whose column {@code i} is column {@code columns[i]} times its factor. */
  WeightRows pickedColumns(int[] columns, float[] factors) {
    WeightRows picked =
        new WeightRows(
            count, columns.length, (column, row) -> factors[column] * at(row, columns[column]));
    return held == null ? picked : picked.held();
  }

  WeightRows scaled(float factor) {
    if (factor == 1) {
      return this;
    }
    WeightRows scaled = new WeightRows(count, width, (column, row) -> factor * at(row, column));
    return held == null ? scaled : scaled.held();
  }
}
