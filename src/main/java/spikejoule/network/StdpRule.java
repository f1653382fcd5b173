package spikejoule.network;

/**
 * The bounded STDP rule of Manna et al. A winning neuron's weight w grows by potentiation x w (1 -
 * w) if its input fired in that step, and otherwise falls by depression x w (1 - w).
 *
 * @param thresholdShare a map's threshold, as a share of what all its inputs at once would add
 */
public record StdpRule(double potentiation, double depression, double thresholdShare) {
  public float learn(float weight, boolean fired) {
    return (float) (weight + (fired ? potentiation : -depression) * weight * (1 - weight));
  }
}
