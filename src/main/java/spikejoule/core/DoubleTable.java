package spikejoule.core;

import spikejoule.network.DoubleWeightRows;
import spikejoule.network.Synapses;
import spikejoule.network.TargetRuns;
import spikejoule.neuron.SynapticInput;

/** A synapse table for neurons that sum in double precision. It adds one synapse at a time. */
final class DoubleTable implements SynapseTable {
  private final int[] groupOf;
  private final int[] rowOf;
  private final double[][] rows;
  private final GroupIndex index;
  private final int longestDelay;

  /** Per group here, its first synapse in the three arrays below. */
  private final int[] starts;

  private final int[] neurons;
  private final int[] columns;
  private final int[] delays;

  /** {@code used} gives the projection's column for each of {@code local}'s. */
  DoubleTable(
      Synapses synapses, DoubleWeightRows weights, int[] used, TargetRuns local, int[] groups) {
    this.groupOf = synapses.groupOf();
    this.rowOf = synapses.rowOf();
    this.rows = weights.rows();
    this.index = new GroupIndex(groups);
    this.longestDelay = local.longestDelay();
    starts = new int[groups.length + 1];
    for (int group = 0; group < groups.length; group++) {
      starts[group + 1] = starts[group] + local.synapses(group);
    }
    neurons = new int[starts[groups.length]];
    columns = new int[neurons.length];
    delays = new int[neurons.length];
    for (int run = 0, at = 0; run < local.count(); run++) {
      for (int i = 0; i < local.length(run); i++, at++) {
        neurons[at] = local.target(run) + i;
        columns[at] = used[local.column(run) + i];
        delays[at] = local.delay(run);
      }
    }
  }

  @Override
  public void deliver(
      int[] addresses, float[] payloads, int from, int to, SynapticInput[] ring, int step) {
    double[] now = ring[step & (ring.length - 1)].wideSums();
    for (int word = from; word < to; word++) {
      int source = addresses[word];
      int place = index.place(groupOf[source]);
      if (place == GroupIndex.ABSENT) {
        continue;
      }
      double[] row = rows[rowOf[source]];
      double payload = payloads[word];
      for (int at = starts[place], end = starts[place + 1]; at != end; at++) {
        double[] sums =
            longestDelay == 0 ? now : ring[(step + delays[at]) & (ring.length - 1)].wideSums();
        sums[neurons[at]] += row[columns[at]] * payload + 0.0;
      }
    }
  }
}
