package spikejoule.neuron;

import spikejoule.spike.SpikeBuffer;

/** The state of the neurons of one population on one core. Not thread-safe. */
public abstract class NeuronKernel {
  // The last step's counts, which each kernel sets.
  int updated;
  int changed;
  int overflows;

  /** Returns to the state before a sample's first step. */
  public abstract void reset();

  /**
   * Whether the coming step will update the {@code i}th of these neurons even if it does not fire.
   */
  public abstract boolean busy(int i, SynapticInput input);

  /**
   * Runs one step.
   *
   * @param input each neuron's summed weights, which are set back to {@link SynapticInput#NONE}
   * @param out takes the spikes, by index in the population and in ascending order
   */
  public abstract void step(SynapticInput input, SpikeBuffer out);

  /** How many neurons in the last step had a voltage, a bias or input, or fired. */
  public final int updated() {
    return updated;
  }

  /** How many neurons an input-driven core would have visited in it, if the kernel counts them. */
  public int visited() {
    return updated;
  }

  /** False only if the {@code i}th neuron will send nothing until input reaches it. */
  public boolean mayFire(int i) {
    return true;
  }

  /** Makes up any missed steps, and adds their changes and overflows to the last step's. */
  public void wakeAll() {}

  /** How many neurons ended the last step with another voltage than they began it with. */
  public final int changed() {
    return changed;
  }

  /** How many neurons' state wrapped or was clamped in the last step. */
  public final int overflows() {
    return overflows;
  }

  /** The voltage of the {@code i}th of these neurons, after any reset. */
  public abstract double voltage(int i);
}
