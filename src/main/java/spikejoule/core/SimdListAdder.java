package spikejoule.core;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import spikejoule.support.SimdLanes;

/**
 * The plain {@link ListAdder} on the Vector API. It takes the neurons eight vectors at a time, and
 * the rest by four and two. Each vector is a variable of its own, because an array of them would
 * not stay in registers.
 */
public final class SimdListAdder implements ListAdder {
  private static final VectorSpecies<Float> LANES = SimdLanes.FLOATS;
  private static final int STEP = LANES.length();

  @Override
  public void add(
      long[] entries,
      int from,
      int to,
      float[] weights,
      int skipped,
      float[] sums,
      int neuron,
      int count) {
    int done = 0;
    for (; count - done >= 8 * STEP; done += 8 * STEP) {
      addEight(entries, from, to, weights, skipped + done, sums, neuron + done);
    }
    if (count - done >= 4 * STEP) {
      addFour(entries, from, to, weights, skipped + done, sums, neuron + done);
      done += 4 * STEP;
    }
    for (; done != count; done += 2 * STEP) {
      addTwo(entries, from, to, weights, skipped + done, sums, neuron + done);
    }
  }

  private static void addEight(
      long[] entries, int from, int to, float[] weights, int skipped, float[] sums, int neuron) {
    if (from == to) {
      return;
    }
    FloatVector s0 = FloatVector.fromArray(LANES, sums, neuron);
    FloatVector s1 = FloatVector.fromArray(LANES, sums, neuron + STEP);
    FloatVector s2 = FloatVector.fromArray(LANES, sums, neuron + 2 * STEP);
    FloatVector s3 = FloatVector.fromArray(LANES, sums, neuron + 3 * STEP);
    FloatVector s4 = FloatVector.fromArray(LANES, sums, neuron + 4 * STEP);
    FloatVector s5 = FloatVector.fromArray(LANES, sums, neuron + 5 * STEP);
    FloatVector s6 = FloatVector.fromArray(LANES, sums, neuron + 6 * STEP);
    FloatVector s7 = FloatVector.fromArray(LANES, sums, neuron + 7 * STEP);
    for (int at = from; at != to; at++) {
      int offset = ListAdder.offset(entries[at]) + skipped;
      FloatVector payload = FloatVector.broadcast(LANES, ListAdder.payload(entries[at]));
      s0 = s0.add(FloatVector.fromArray(LANES, weights, offset).mul(payload));
      s1 = s1.add(FloatVector.fromArray(LANES, weights, offset + STEP).mul(payload));
      s2 = s2.add(FloatVector.fromArray(LANES, weights, offset + 2 * STEP).mul(payload));
      s3 = s3.add(FloatVector.fromArray(LANES, weights, offset + 3 * STEP).mul(payload));
      s4 = s4.add(FloatVector.fromArray(LANES, weights, offset + 4 * STEP).mul(payload));
      s5 = s5.add(FloatVector.fromArray(LANES, weights, offset + 5 * STEP).mul(payload));
      s6 = s6.add(FloatVector.fromArray(LANES, weights, offset + 6 * STEP).mul(payload));
      s7 = s7.add(FloatVector.fromArray(LANES, weights, offset + 7 * STEP).mul(payload));
    }
    FloatVector zero = FloatVector.zero(LANES);
    s0.add(zero).intoArray(sums, neuron);
    s1.add(zero).intoArray(sums, neuron + STEP);
    s2.add(zero).intoArray(sums, neuron + 2 * STEP);
    s3.add(zero).intoArray(sums, neuron + 3 * STEP);
    s4.add(zero).intoArray(sums, neuron + 4 * STEP);
    s5.add(zero).intoArray(sums, neuron + 5 * STEP);
    s6.add(zero).intoArray(sums, neuron + 6 * STEP);
    s7.add(zero).intoArray(sums, neuron + 7 * STEP);
  }

  private static void addFour(
      long[] entries, int from, int to, float[] weights, int skipped, float[] sums, int neuron) {
    if (from == to) {
      return;
    }
    FloatVector s0 = FloatVector.fromArray(LANES, sums, neuron);
    FloatVector s1 = FloatVector.fromArray(LANES, sums, neuron + STEP);
    FloatVector s2 = FloatVector.fromArray(LANES, sums, neuron + 2 * STEP);
    FloatVector s3 = FloatVector.fromArray(LANES, sums, neuron + 3 * STEP);
    for (int at = from; at != to; at++) {
      int offset = ListAdder.offset(entries[at]) + skipped;
      FloatVector payload = FloatVector.broadcast(LANES, ListAdder.payload(entries[at]));
      s0 = s0.add(FloatVector.fromArray(LANES, weights, offset).mul(payload));
      s1 = s1.add(FloatVector.fromArray(LANES, weights, offset + STEP).mul(payload));
      s2 = s2.add(FloatVector.fromArray(LANES, weights, offset + 2 * STEP).mul(payload));
      s3 = s3.add(FloatVector.fromArray(LANES, weights, offset + 3 * STEP).mul(payload));
    }
    FloatVector zero = FloatVector.zero(LANES);
    s0.add(zero).intoArray(sums, neuron);
    s1.add(zero).intoArray(sums, neuron + STEP);
    s2.add(zero).intoArray(sums, neuron + 2 * STEP);
    s3.add(zero).intoArray(sums, neuron + 3 * STEP);
  }

  private static void addTwo(
      long[] entries, int from, int to, float[] weights, int skipped, float[] sums, int neuron) {
    if (from == to) {
      return;
    }
    FloatVector s0 = FloatVector.fromArray(LANES, sums, neuron);
    FloatVector s1 = FloatVector.fromArray(LANES, sums, neuron + STEP);
    for (int at = from; at != to; at++) {
      int offset = ListAdder.offset(entries[at]) + skipped;
      FloatVector payload = FloatVector.broadcast(LANES, ListAdder.payload(entries[at]));
      s0 = s0.add(FloatVector.fromArray(LANES, weights, offset).mul(payload));
      s1 = s1.add(FloatVector.fromArray(LANES, weights, offset + STEP).mul(payload));
    }
    FloatVector zero = FloatVector.zero(LANES);
    s0.add(zero).intoArray(sums, neuron);
    s1.add(zero).intoArray(sums, neuron + STEP);
  }
}
