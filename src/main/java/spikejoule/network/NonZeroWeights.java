package spikejoule.network;

import java.util.Arrays;

/** Counts the weights that are not zero among each source's synapses, without expanding them. */
public final class NonZeroWeights {
  private final TargetRuns runs;
  private final WeightRows rows;
  private final int[] ofRow;

  /** Per row, the count before each column. It is empty until a run covers a part of the row. */
  private final int[][] before;

  private NonZeroWeights(Synapses synapses) {
    runs = synapses.runs();
    rows = synapses.rows();
    ofRow = rows.nonZeros();
    before = new int[rows.count()][];
    Arrays.fill(before, new int[0]);
  }

  /** Returns the count of each source. */
  public static int[] of(Synapses synapses) {
    NonZeroWeights table = new NonZeroWeights(synapses);
    int[] groupOf = synapses.groupOf();
    int[] rowOf = synapses.rowOf();
    int[] counts = new int[groupOf.length];
    for (int source = 0; source < counts.length; source++) {
      if (groupOf[source] != Synapses.NO_GROUP) {
        counts[source] = table.count(groupOf[source], rowOf[source]);
      }
    }
    return counts;
  }

  private int count(int group, int row) {
    if (ofRow[row] == rows.width()) {
      return runs.synapses(group);
    }
    int count = 0;
    for (int run = runs.first(group); run < runs.first(group + 1); run++) {
      if (runs.length(run) == rows.width()) {
        count += ofRow[row];
      } else {
        int[] sums = before(row);
        count += sums[runs.column(run) + runs.length(run)] - sums[runs.column(run)];
      }
    }
    return count;
  }

  private int[] before(int row) {
    if (before[row].length == 0) {
      int[] sums = new int[rows.width() + 1];
      for (int column = 0; column < rows.width(); column++) {
        sums[column + 1] = sums[column] + (rows.at(row, column) == 0 ? 0 : 1);
      }
      before[row] = sums;
    }
    return before[row];
  }
}
