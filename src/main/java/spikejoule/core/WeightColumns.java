package spikejoule.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.network.WeightRows;

/**
 * Some columns of a projection's weights, copied when first needed. Sections that use the same
 * columns share one copy. Thread-safe.
 */
final class WeightColumns {
  private final WeightRows rows;
  private float @Nullable [][] copy;
  private @Nullable Flat flat;

  /**
   * The rows in one array, each {@code stride} after the one before. A row may be read a little
   * past its end.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Flat(float[] values, int stride) {}

  WeightColumns(WeightRows rows) {
    this.rows = rows;
  }

  /** Every caller gives the same {@code columns}. */
  synchronized float[][] copy(int[] columns) {
    if (copy == null) {
      copy = rows.columns(columns);
    }
    return copy;
  }

  /** As {@link #copy}, in one array. */
  synchronized Flat flat(int[] columns) {
    if (flat == null) {
      float[][] own = copy == null ? rows.columns(columns) : copy;
      int stride = flatStride(columns.length);
      flat = new Flat(new float[Math.multiplyExact(own.length, stride)], stride);
      for (int row = 0; row < own.length; row++) {
        System.arraycopy(own[row], 0, flat.values(), row * stride, columns.length);
      }
    }
    return flat;
  }

  /**
   * An odd number of cache lines, so that one column of many rows is spread over the whole cache.
   */
  static int flatStride(int columns) {
    return ((columns + 2 * ListAdder.WIDTH - 1) / ListAdder.WIDTH | 1) * ListAdder.WIDTH;
  }

  /** Packs a range of columns so that ranges sort by their first column. */
  static long range(int first, int length) {
    return (long) first << 32 | (first + length);
  }

  /**
   * The columns in any of the ranges, ascending. It sorts them, because a bit set would cost each
   * section of an edge list as much time as there are edges in all sections.
   */
  static int[] union(long... ranges) {
    Arrays.sort(ranges);
    IntStream.Builder columns = IntStream.builder();
    int next = 0;
    for (long range : ranges) {
      for (next = Math.max(next, (int) (range >>> 32)); next < (int) range; next++) {
        columns.add(next);
      }
    }
    return columns.build().toArray();
  }
}
