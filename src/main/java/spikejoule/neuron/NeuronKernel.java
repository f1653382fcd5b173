package spikejoule.neuron;

import spikejoule.support.SpikeBuffer;

/** The state of the neurons of one population on one core. Not thread-safe. */
public interface NeuronKernel {
  /**
   * Marks an input that no spike has reached. Adding any weight to it, even zero, gives another
   * value, so the sum alone tells whether input arrived, and the hot loops keep no flag.
   */
  float NO_INPUT = -0.0f;

  static boolean arrived(float input) {
    return Float.floatToRawIntBits(input) != Integer.MIN_VALUE;
  }

  /** Returns to the state before a sample's first step. */
  void reset();

  /**
   * Runs one step.
   *
   * @param input each neuron's summed weights, which are set back to {@link #NO_INPUT}
   * @param out takes the spikes, by index in the population and in ascending order
   */
  void step(float[] input, SpikeBuffer out);

  /** How many neurons in the last step had a voltage, a bias or input, or fired. */
  int updated();

  /** How many neurons ended the last step with another voltage than they began it with. */
  int changed();

  /** The voltage of the {@code i}th of these neurons, after any reset. */
  double voltage(int i);
}
