package spikejoule.record;

/**
 * NeuroBench's counts that depend on the input, for one sample or summed over many.
 *
 * @param activations outputs of spiking neurons that were not zero
 */
public record NeurobenchCounts(
    long accumulates, long multiplies, long activations, long membraneUpdates) {
  public static final NeurobenchCounts NONE = new NeurobenchCounts(0, 0, 0, 0);

  public NeurobenchCounts plus(NeurobenchCounts other) {
    return new NeurobenchCounts(
        accumulates + other.accumulates,
        multiplies + other.multiplies,
        activations + other.activations,
        membraneUpdates + other.membraneUpdates);
  }
}
