package spikejoule.core;

import java.util.function.Consumer;
import spikejoule.support.EmptyCalls;
import spikejoule.support.KernelChoice;

/**
 * Adds a list of weighted rows to the sums of neighbouring neurons. The sums stay in registers from
 * the first row to the last, so each weight costs one load and no store.
 */
interface ListAdder {
  /** The number of neurons must be a multiple of this. */
  int WIDTH = 16;

  KernelChoice<ListAdder> CHOICE =
      new KernelChoice<>(
          ListAdder.class, "SimdListAdder", ListAdder::addPlainly, ListAdder::exercise);

  /**
   * Adds {@code count} weights of each entry, from {@code skipped} places past its offset on, to
   * the sums from {@code neuron} on.
   */
  void add(
      long[] entries,
      int from,
      int to,
      float[] weights,
      int skipped,
      float[] sums,
      int neuron,
      int count);

  /** An entry is where a row starts among the weights, and its payload, in one word. */
  static long entry(int offset, float payload) {
    return (long) Float.floatToRawIntBits(payload) << 32 | offset;
  }

  static int offset(long entry) {
    return (int) entry;
  }

  static float payload(long entry) {
    return Float.intBitsToFloat((int) (entry >>> 32));
  }

  /** One zero at the end does for all products, as it only ever changes the sign of a zero. */
  private static void addPlainly(
      long[] entries,
      int from,
      int to,
      float[] weights,
      int skipped,
      float[] sums,
      int neuron,
      int count) {
    for (int done = 0; done < count; done += 8) {
      addEight(entries, from, to, weights, skipped + done, sums, neuron + done);
    }
  }

  private static void addEight(
      long[] entries, int from, int to, float[] weights, int skipped, float[] sums, int neuron) {

    if (from == to) {
      return;
    }
    float s0 = sums[neuron];
    float s1 = sums[neuron + 1];
    float s2 = sums[neuron + 2];
    float s3 = sums[neuron + 3];
    float s4 = sums[neuron + 4];
    float s5 = sums[neuron + 5];
    float s6 = sums[neuron + 6];
    float s7 = sums[neuron + 7];
    for (int at = from; at != to; at++) {
      int offset = offset(entries[at]) + skipped;
      float payload = payload(entries[at]);
      s0 += weights[offset] * payload;
      s1 += weights[offset + 1] * payload;
      s2 += weights[offset + 2] * payload;
      s3 += weights[offset + 3] * payload;
      s4 += weights[offset + 4] * payload;
      s5 += weights[offset + 5] * payload;
      s6 += weights[offset + 6] * payload;
      s7 += weights[offset + 7] * payload;
    }
    sums[neuron] = s0 + 0f;
    sums[neuron + 1] = s1 + 0f;
    sums[neuron + 2] = s2 + 0f;
    sums[neuron + 3] = s3 + 0f;
    sums[neuron + 4] = s4 + 0f;
    sums[neuron + 5] = s5 + 0f;
    sums[neuron + 6] = s6 + 0f;
    sums[neuron + 7] = s7 + 0f;
  }

  private static Consumer<ListAdder> exercise() {
    long[] entries = {entry(0, 1), entry(0, 1), entry(0, 1)};
    // Enough neurons for a pass of each length.
    float[] weights = new float[7 * WIDTH];
    float[] sums = new float[weights.length];
    EmptyCalls empties = new EmptyCalls();
    return adder -> {
      adder.add(entries, 0, entries.length, weights, 0, sums, 0, sums.length);

      for (int empty = empties.afterRealCall(); empty > 0; empty--) {
        adder.add(entries, 0, 0, weights, 0, sums, 0, sums.length);
      }
      adder.add(entries, 0, 0, weights, 0, sums, 0, 0);
    };
  }
}
