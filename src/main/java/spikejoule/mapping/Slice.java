package spikejoule.mapping;

import spikejoule.cost.PriceKeys;

/** Some neurons of one population, placed on one core. Immutable. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Slice(int population, int core, int[] neurons, PriceKeys units) {

  public int size() {
    return neurons.length;
  }
}
