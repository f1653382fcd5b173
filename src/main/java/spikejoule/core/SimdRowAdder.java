package spikejoule.core;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link RowAdder#PLAIN} on the Vector API. Runs are short, so it takes at most eight lanes. */
public final class SimdRowAdder implements RowAdder {
  private static final VectorSpecies<Float> LANES =
      FloatVector.SPECIES_PREFERRED.length() > 8
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_PREFERRED;

  @Override
  public void add(float[] sums, int at, float[] row, int from, int length, float payload) {
    int i = 0;
    for (; i + LANES.length() <= length; i += LANES.length()) {
      FloatVector.fromArray(LANES, row, from + i)
          .mul(payload)
          .add(0f)
          .add(FloatVector.fromArray(LANES, sums, at + i))
          .intoArray(sums, at + i);
    }
    for (; i < length; i++) {
      sums[at + i] += row[from + i] * payload + 0f;
    }
  }
}
