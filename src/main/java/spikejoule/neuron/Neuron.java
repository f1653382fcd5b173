package spikejoule.neuron;

/** The state of one neuron of a {@link NeuronType}. Public API. */
public abstract class Neuron {
  /** The voltage, which read-outs and probes show. While it is not 0 the chip pays for updates. */
  protected double v;

  /**
   * Runs one step.
   *
   * @param input the summed weights that reach it, with any bias
   * @param gate the same for the second input of a gated type; otherwise 0
   * @return how many spikes it sends, or the value of its graded spike; 0 for none
   */
  public abstract double step(double input, double gate);

  /** Fires one spike and resets the voltage if that is above {@code threshold}. */
  protected final double fireAbove(double threshold, double reset) {
    if (v > threshold) {
      v = reset;
      return 1;
    }
    return 0;
  }
}
