package spikejoule.neuron;

import spikejoule.spike.SpikeBuffer;

/** The state of the neurons of one population on one core. Not thread-safe. */
public interface NeuronKernel {

  /** Returns to the state before a sample's first step. */
  void reset();

  /**
   * Whether the coming step will update the {@code i}th of these neurons even if it does not fire.
   */
  boolean busy(int i, SynapticInput input);

  /**
   * Runs one step.
   *
   * @param input each neuron's summed weights, which are set back to {@link SynapticInput#NONE}
   * @param out takes the spikes, by index in the population and in ascending order
   */
  void step(SynapticInput input, SpikeBuffer out);

  /** How many neurons in the last step had a voltage, a bias or input, or fired. */
  int updated();

  /** How many neurons an input-driven core would have visited in it, if the kernel counts them. */
  default int visited() {
    return updated();
  }

  /** False only if the {@code i}th neuron will send nothing until input reaches it. */
  default boolean mayFire(int i) {
    return true;
  }

  /** Makes up any missed steps, and adds their changes and overflows to the last step's. */
  default void wakeAll() {}

  /** How many neurons ended the last step with another voltage than they began it with. */
  int changed();

  /** How many neurons' state wrapped or was clamped in the last step. */
  default int overflows() {
    return 0;
  }

  /** The voltage of the {@code i}th of these neurons, after any reset. */
  double voltage(int i);
}
