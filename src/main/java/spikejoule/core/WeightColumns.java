package spikejoule.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.network.WeightRows;

/**
 * Some columns of a projection's weights, copied when first needed. Slices that use the same ones
 * share them.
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

  /**
   * The columns that some stretches cover, ascending. Each has its start in the high half, and its
   * end in the low.
   */
  static int[] covered(long[] stretches) {
    Arrays.sort(stretches);
    IntStream.Builder columns = IntStream.builder();
    int next = 0;
    for (long stretch : stretches) {
      for (next = Math.max(next, (int) (stretch >>> 32)); next < (int) stretch; next++) {
        columns.add(next);
      }
    }
    return columns.build().toArray();
  }
}
