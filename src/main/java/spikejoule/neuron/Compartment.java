package spikejoule.neuron;

import org.jspecify.annotations.Nullable;

/**
 * The parameters of one Loihi-style neuron as SANA-FE describes it.
 *
 * @param refractorySteps a value of r makes the neuron ignore input for r - 1 steps after a spike
 * @param forced whether the chip updates it in every step
 * @param train its spikes, if it is an input neuron; the other parameters are then ignored
 */
public record Compartment(
    double currentKept,
    double voltageKept,
    double bias,
    double firstVoltage,
    Bound upper,
    Bound lower,
    int refractorySteps,
    boolean forced,
    @Nullable SpikeTrain train) {

  /** What happens to a voltage that has passed a threshold. */
  public enum ResetMode {
    NONE,
    HARD,
    SOFT,
    SATURATE
  }

  /** A threshold, and the reset that passing it causes. */
  public record Bound(double threshold, ResetMode mode, double reset) {
    double apply(double voltage) {
      return switch (mode) {
        case NONE -> voltage;
        case HARD -> reset;
        case SOFT -> voltage - threshold;
        case SATURATE -> threshold;
      };
    }
  }
}
