package spikejoule.core;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import spikejoule.support.SimdLanes;

/** {@link RowAdder#PLAIN} on the Vector API: a block is one vector, or two on a narrow machine. */
public final class SimdRowAdder implements RowAdder {
  private static final VectorSpecies<Float> LANES = SimdLanes.FLOATS;

  @Override
  public void add(long[] blocks, int from, int to, float[] row, float payload, float[] sums) {
    FloatVector factor = FloatVector.broadcast(LANES, payload);
    FloatVector zero = FloatVector.zero(LANES);
    // Not a counted loop: for a dozen blocks, the JIT's unrolling would cost more than it saves.
    for (int at = from; at != to; at++) {
      long block = blocks[at];
      for (int i = 0; i < WIDTH; i += LANES.length()) {
        int neuron = RowAdder.neuron(block) + i;
        FloatVector.fromArray(LANES, row, RowAdder.column(block) + i)
            .mul(factor)
            .add(zero)
            .add(FloatVector.fromArray(LANES, sums, neuron))
            .intoArray(sums, neuron);
      }
    }
  }

  @Override
  public void addTwo(long[] blocks, int from, int to, float[] a, float[] b, float[] sums) {
    FloatVector zero = FloatVector.zero(LANES);
    for (int at = from; at != to; at++) {
      long block = blocks[at];
      for (int i = 0; i < WIDTH; i += LANES.length()) {
        int neuron = RowAdder.neuron(block) + i;
        int column = RowAdder.column(block) + i;
        FloatVector.fromArray(LANES, sums, neuron)
            .add(FloatVector.fromArray(LANES, a, column))
            .add(FloatVector.fromArray(LANES, b, column))
            .add(zero)
            .intoArray(sums, neuron);
      }
    }
  }

  @Override
  public void addFour(
      long[] blocks, int from, int to, float[] a, float[] b, float[] c, float[] d, float[] sums) {
    FloatVector zero = FloatVector.zero(LANES);
    for (int at = from; at != to; at++) {
      long block = blocks[at];
      for (int i = 0; i < WIDTH; i += LANES.length()) {
        int neuron = RowAdder.neuron(block) + i;
        int column = RowAdder.column(block) + i;
        FloatVector.fromArray(LANES, sums, neuron)
            .add(FloatVector.fromArray(LANES, a, column))
            .add(FloatVector.fromArray(LANES, b, column))
            .add(FloatVector.fromArray(LANES, c, column))
            .add(FloatVector.fromArray(LANES, d, column))
            .add(zero)
            .intoArray(sums, neuron);
      }
    }
  }
}
