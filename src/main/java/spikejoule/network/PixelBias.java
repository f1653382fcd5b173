package spikejoule.network;

/** How an input layer turns a value x into its neuron's bias: trunc(weight x + offset). */
public record PixelBias(double weight, double offset) {
  public float bias(float x) {
    return (float) (long) (weight * x + offset);
  }
}
