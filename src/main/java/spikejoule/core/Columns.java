package spikejoule.core;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Rows;

/**
 * Some columns of a projection's weights, copied when first needed. Slices that use the same ones
 * share them.
 */
final class Columns {
  private final Rows rows;
  private final BitSet used;
  private float @Nullable [][] copy;

  Columns(Rows rows, BitSet used) {
    this.rows = rows;
    this.used = used;
  }

  synchronized float[][] copy() {
    if (copy == null) {
      copy = rows.columns(used.stream().toArray());
    }
    return copy;
  }
}
