package spikejoule.core;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import spikejoule.support.SimdLanes;

/**
 * The plain {@link RowAdder} on the Vector API. The loops end on {@code !=} so that the JIT does
 * not unroll them, which for a few vectors would cost more than it saves.
 */
public final class SimdRowAdder implements RowAdder {
  private static final VectorSpecies<Float> LANES = SimdLanes.FLOATS;

  @Override
  public void add(int[] runs, int from, int to, float[] row, float payload, float[] sums) {
    FloatVector factor = FloatVector.broadcast(LANES, payload);
    FloatVector zero = FloatVector.zero(LANES);
    for (int at = from; at != to; at += FIELDS) {
      int shift = runs[at + 1] - runs[at];
      for (int i = runs[at], end = i + runs[at + 2]; i != end; i += LANES.length()) {
        FloatVector.fromArray(LANES, sums, i)
            .add(FloatVector.fromArray(LANES, row, i + shift).mul(factor))
            .add(zero)
            .intoArray(sums, i);
      }
    }
  }

  @Override
  public void addTwo(int[] runs, int from, int to, float[] a, float[] b, float[] sums) {
    FloatVector zero = FloatVector.zero(LANES);
    for (int at = from; at != to; at += FIELDS) {
      int shift = runs[at + 1] - runs[at];
      for (int i = runs[at], end = i + runs[at + 2]; i != end; i += LANES.length()) {
        FloatVector.fromArray(LANES, sums, i)
            .add(FloatVector.fromArray(LANES, a, i + shift))
            .add(FloatVector.fromArray(LANES, b, i + shift))
            .add(zero)
            .intoArray(sums, i);
      }
    }
  }

  @Override
  public void addFour(
      int[] runs, int from, int to, float[] a, float[] b, float[] c, float[] d, float[] sums) {
    FloatVector zero = FloatVector.zero(LANES);
    for (int at = from; at != to; at += FIELDS) {
      int shift = runs[at + 1] - runs[at];
      for (int i = runs[at], end = i + runs[at + 2]; i != end; i += LANES.length()) {
        FloatVector.fromArray(LANES, sums, i)
            .add(FloatVector.fromArray(LANES, a, i + shift))
            .add(FloatVector.fromArray(LANES, b, i + shift))
            .add(FloatVector.fromArray(LANES, c, i + shift))
            .add(FloatVector.fromArray(LANES, d, i + shift))
            .add(zero)
            .intoArray(sums, i);
      }
    }
  }
}
