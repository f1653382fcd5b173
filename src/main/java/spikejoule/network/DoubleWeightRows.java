package spikejoule.network;

/** A projection's weights as doubles, for neurons that sum in double precision. Immutable. */
public final class DoubleWeightRows {
  /** Multiples of 2^-12 below 2^12 add up exactly in a double, over a fan-in of 2^28. */
  private static final double GRID = 1 << 12;

  private final double[][] rows;
  private final boolean exact;

  /** Takes ownership of the arrays. */
  public DoubleWeightRows(double[][] rows) {
    this.rows = rows;
    boolean onGrid = true;
    for (double[] row : rows) {
      for (double weight : row) {
        onGrid &= Math.abs(weight) < GRID && weight * GRID == Math.rint(weight * GRID);
      }
    }
    this.exact = onGrid;
  }

  /** Must not be written. */
  public double[][] rows() {
    return rows;
  }

  /** Whether sums of single spikes' weights come out the same in any order. */
  public boolean exact() {
    return exact;
  }

  float[][] rounded() {
    float[][] rounded = new float[rows.length][rows[0].length];
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].length; column++) {
        rounded[row][column] = (float) rows[row][column];
      }
    }
    return rounded;
  }
}
