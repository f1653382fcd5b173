package spikejoule.mapping;

/** Some neurons of one population, placed on one core. Immutable. */
public final class Slice {
  private final int population;
  private final int core;
  private final int[] neurons;

  /** Takes ownership of {@code neurons}, which ascend. */
  public Slice(int population, int core, int[] neurons) {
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

  public int size() {
    return neurons.length;
  }
}
