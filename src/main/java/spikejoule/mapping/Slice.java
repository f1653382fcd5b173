package spikejoule.mapping;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import spikejoule.cost.PriceKeys;

/** Some neurons of one population, placed on one core. Immutable. */
public final class Slice {
  private final int population;
  private final int core;
  private final int[] neurons;
  private final PriceKeys units;

  /** Takes ownership of {@code neurons}, which ascend. */
  @JsonCreator
  public Slice(
      @JsonProperty("population") int population,
      @JsonProperty("core") int core,
      @JsonProperty("neurons") int[] neurons,
      @JsonProperty("units") PriceKeys units) {
    this.units = units;
    this.population = population;
    this.core = core;
    this.neurons = neurons;
  }

  public int population() {
    return population;
  }

  public int core() {
    return core;
  }

  /** Must not be written. */
  public int[] neurons() {
    return neurons;
  }

  public PriceKeys units() {
    return units;
  }

  public int size() {
    return neurons.length;
  }
}
