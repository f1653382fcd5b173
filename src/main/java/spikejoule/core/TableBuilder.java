package spikejoule.core;

import java.util.Arrays;
import java.util.BitSet;
import org.agrona.collections.IntArrayList;
import spikejoule.network.Runs;
import spikejoule.network.Synapses;
import spikejoule.network.WideRows;

/** Cuts out of a projection the synapses that reach one slice, and the weights that they use. */
final class TableBuilder {

  private final Synapses synapses;
  private final Runs runs;
  private final int[] neurons;

  /** Each piece of a run as the run's number, the synapses skipped, and its length. */
  private final IntArrayList pieces = new IntArrayList();

  private TableBuilder(Synapses synapses, int[] neurons) {
    this.synapses = synapses;
    this.runs = synapses.runs();
    this.neurons = neurons;
  }

  static SynapseTable build(Synapses synapses, int[] neurons) {
    return new TableBuilder(synapses, neurons).build();
  }

  private SynapseTable build() {
    BitSet used = new BitSet();
    runs.reaching(
        neurons,
        (run, skipped, length) -> {
          if (synapses.members(runs.group(run)) > 0) {
            pieces.addInt(run);
            pieces.addInt(skipped);
            pieces.addInt(length);
            used.set(runs.column(run) + skipped, runs.column(run) + skipped + length);
          }
        });
    int[] columns = used.stream().toArray();
    IntArrayList groups = new IntArrayList();
    Runs local = localRuns(columns, groups);
    WideRows wide = synapses.wideRows();
    if (wide != null) {
      return new WideTable(synapses, wide, columns, local, groups.toIntArray());
    }
    float[][] rows = keep(columns);
    boolean whole =
        local.count() == 1
            && local.length(0) == neurons.length
            && local.delay(0) == 0
            && synapses.members(groups.getInt(0)) == synapses.sources();
    return whole
        ? new DenseTable(synapses, rows)
        : new RunTable(synapses, rows, local, groups.toIntArray(), neurons.length);
  }

  /** The pieces in their runs' order, renumbered to the slice's own neurons and columns. */
  private Runs localRuns(int[] columns, IntArrayList groups) {
    long[] order = new long[pieces.size() / 3];
    Arrays.setAll(order, piece -> (long) pieces.getInt(3 * piece) << 32 | piece);
    Arrays.sort(order);
    Runs.Builder local = new Runs.Builder();
    for (int i = 0; i < order.length; i++) {
      int run = (int) (order[i] >>> 32);
      int skipped = pieces.getInt(3 * (int) order[i] + 1);
      local.add(
          Arrays.binarySearch(neurons, runs.target(run) + skipped),
          Arrays.binarySearch(columns, runs.column(run) + skipped),
          pieces.getInt(3 * (int) order[i] + 2),
          runs.delay(run));
      if (i + 1 == order.length || runs.group((int) (order[i + 1] >>> 32)) != runs.group(run)) {
        groups.addInt(runs.group(run));
        local.endGroup();
      }
    }
    return local.build();
  }

  /** The rows with only these columns. A slice that needs them all shares the projection's. */
  private float[][] keep(int[] columns) {
    float[][] all = synapses.rows();
    if (columns.length == all[0].length) {
      return all;
    }
    float[][] rows = new float[all.length][columns.length];
    for (int row = 0; row < all.length; row++) {
      for (int column = 0; column < columns.length; column++) {
        rows[row][column] = all[row][columns[column]];
      }
    }
    return rows;
  }
}
