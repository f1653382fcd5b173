package spikejoule.mapping;

import spikejoule.cost.PriceKeys;

/**
 * The neurons of one population that are placed on one core.
 *
 * @param neurons in ascending order; the slice takes ownership, and they must not be written
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Slice(int population, int core, int[] neurons, PriceKeys units) {

  public int size() {
    return neurons.length;
  }
}
