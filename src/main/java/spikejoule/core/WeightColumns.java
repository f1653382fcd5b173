package spikejoule.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.network.WeightRows;

/**
 * Some columns of a projection's weights, copied when first needed. Slices that use the same
 * columns share one copy. Thread-safe.
 */
final class WeightColumns {
  private final WeightRows rows;
  private float @Nullable [][] copy;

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

  /** Packs a range of columns so that ranges sort by their first column. */
  static long range(int first, int length) {
    return (long) first << 32 | (first + length);
  }

  /**
   * The columns in any of the ranges, ascending. It sorts them, because a bit set would cost each
   * slice of an edge list as much time as there are edges in all slices.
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
