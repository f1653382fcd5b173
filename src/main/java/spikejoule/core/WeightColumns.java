package spikejoule.core;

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
}
