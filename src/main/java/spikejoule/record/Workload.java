package spikejoule.record;

/**
 * NeuroBench's counts that depend on the input, for one sample or summed over many.
 *
 * @param activations outputs of spiking neurons that were not zero
 */
public record Workload(long accumulates, long multiplies, long activations, long membraneUpdates) {
  public static final Workload NONE = new Workload(0, 0, 0, 0);

  public Workload plus(Workload other) {
    return new Workload(
        accumulates + other.accumulates,
        multiplies + other.multiplies,
        activations + other.activations,
        membraneUpdates + other.membraneUpdates);
  }
}
