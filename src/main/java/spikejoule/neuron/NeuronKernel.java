package spikejoule.neuron;

import spikejoule.spike.SpikeBuffer;

/** Holds and steps the state of some of a population's neurons. Not thread-safe. */
public abstract class NeuronKernel {
  // What the last step did, which each kernel sets.
  final long[] updates;
  int changed;
  int overflows;

  NeuronKernel(int neurons) {
    updates = new long[(neurons + 63) / 64];
  }

  /** Returns to the state before a sample's first step. */
  public abstract void reset();

  /**
   * Runs one step.
   *
   * @param input each neuron's summed weights, which are set back to {@link SynapticInput#NONE}
   * @param out takes the spikes, by index in the population and in ascending order
   */
  public abstract void step(SynapticInput input, SpikeBuffer out);

  /**
   * A bit for each neuron that the last step updated: one that had a voltage, a bias or input, or
   * fired. The next step overwrites it.
   */
  public long[] updates() {
    return updates;
  }

  /** A bit for each neuron that an input-driven core would have visited, if this kernel knows. */
  public long[] visits() {
    return updates();
  }

  /** Adds the last step's updates in slice s to {@code counts[at + s]}. */
  public void countUpdates(SliceMasks slices, int[] counts, int at) {
    slices.count(updates(), counts, at);
  }

  /** Sets or clears the bit of the {@code i}th neuron among the updates. */
  final void setUpdated(int i, boolean updated) {
    updates[i >> 6] = (updates[i >> 6] & ~(1L << i)) | (updated ? 1L : 0L) << i;
  }

  /** False only if the {@code i}th neuron will send nothing until input reaches it. */
  public boolean mayFire(int i) {
    return true;
  }

  /** Runs any skipped steps, and adds their changes and overflows to those of the last step. */
  public void catchUpAll() {}

  /** How many neurons' voltages changed in the last step, or in skipped steps that it ran. */
  public final int changed() {
    return changed;
  }

  /** How many neurons' state wrapped or was clamped in the last step. */
  public final int overflows() {
    return overflows;
  }

  /** Whether any voltage has been at the floor of its firing rule, in any sample so far. */
  public boolean reachedFloor() {
    return false;
  }

  /** The voltage of the {@code i}th of these neurons, after any reset. */
  public abstract double voltage(int i);
}
