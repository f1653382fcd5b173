package spikejoule.core;

import spikejoule.neuron.RunSink;
import spikejoule.neuron.SynapticInput;

/**
 * A synapse table in which every source reaches every neuron of the section with no delay.
 *
 * <p>A row is an array of its own and lines up with the input, which is the form that the JIT
 * vectorises. Four rows are added in one pass, to save loads and stores of the sums.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record DenseTable(int[] rowOf, float[][] rows) implements SynapseTable {

  @Override
  public void deliver(
      int[] addresses, float[] payloads, int from, int to, SynapticInput[] ring, int step) {
    float[] sums = ring[step & (ring.length - 1)].sums();
    int word = from;
    for (; word + 4 <= to; word += 4) {
      addFour(sums, addresses, payloads, word);
    }
    for (; word < to; word++) {
      addOne(sums, rows[rowOf[addresses[word]]], payloads[word]);
    }
  }

  @Override
  public boolean giveRuns(int source, RunSink sink) {
    float[] row = rows[rowOf[source]];
    sink.take(0, row, 0, row.length);
    return true;
  }

  private void addFour(float[] sums, int[] addresses, float[] payloads, int word) {
    float[] a = rows[rowOf[addresses[word]]];
    float[] b = rows[rowOf[addresses[word + 1]]];
    float[] c = rows[rowOf[addresses[word + 2]]];
    float[] d = rows[rowOf[addresses[word + 3]]];
    if (payloads[word] == 1
        && payloads[word + 1] == 1
        && payloads[word + 2] == 1
        && payloads[word + 3] == 1) {
      for (int i = 0; i < a.length; i++) {
        sums[i] = sums[i] + a[i] + b[i] + c[i] + d[i] + 0f;
      }
    } else {
      addScaled(sums, a, b, payloads[word], payloads[word + 1]);
      addScaled(sums, c, d, payloads[word + 2], payloads[word + 3]);
    }
  }

  /** One zero at the end does for both products, as it only ever changes the sign of a zero. */
  private static void addScaled(float[] sums, float[] a, float[] b, float timesA, float timesB) {
    for (int i = 0; i < a.length; i++) {
      sums[i] = sums[i] + a[i] * timesA + b[i] * timesB + 0f;
    }
  }

  private static void addOne(float[] sums, float[] row, float payload) {
    for (int i = 0; i < row.length; i++) {
      sums[i] += row[i] * payload + 0f;
    }
  }
}
