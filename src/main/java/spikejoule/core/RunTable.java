package spikejoule.core;

import java.util.stream.IntStream;
import spikejoule.network.Synapses;

/** Any projection, as runs of neighbouring neurons that take neighbouring weights of a row. */
final class RunTable implements SynapseTable {
  /** The fields of a run: first neuron, first column, length, delay. */
  static final int FIELDS = 4;

  private final int[] groupOf;
  private final int[] rowOf;
  private final float[][] rows;
  private final GroupIndex index;
  private final int[] runs;
  private final int longestDelay;
  private final boolean singles;

  /** {@code singles} says that every run has one synapse, which a tighter loop then adds. */
  RunTable(Synapses synapses, float[][] rows, GroupIndex index, int[] runs, boolean singles) {
    this.groupOf = synapses.groupOf();
    this.rowOf = synapses.rowOf();
    this.rows = rows;
    this.index = index;
    this.runs = runs;
    this.singles = singles;
    this.longestDelay =
        IntStream.range(0, runs.length / FIELDS).map(run -> runs[FIELDS * run + 3]).max().orElse(0);
  }

  @Override
  public void deliver(
      int[] addresses, float[] payloads, int from, int to, float[][] ring, int step) {
    int mask = ring.length - 1;
    for (int word = from; word < to; word++) {
      int source = addresses[word];
      long span = index.span(groupOf[source]);
      int end = GroupIndex.end(span);
      float[] row = rows[rowOf[source]];
      float payload = payloads[word];
      if (singles) {
        for (int at = GroupIndex.start(span); at < end; at += FIELDS) {
          ring[(step + runs[at + 3]) & mask][runs[at]] += row[runs[at + 1]] * payload + 0f;
        }
      } else {
        for (int at = GroupIndex.start(span); at < end; at += FIELDS) {
          float[] sums = ring[(step + runs[at + 3]) & mask];
          RowAdder.FASTEST.add(sums, runs[at], row, runs[at + 1], runs[at + 2], payload);
        }
      }
    }
  }

  @Override
  public int longestDelay() {
    return longestDelay;
  }

  @Override
  public boolean reaches(int source) {
    long span = index.span(groupOf[source]);
    return GroupIndex.start(span) < GroupIndex.end(span);
  }
}
