package spikejoule.core;

import spikejoule.support.Packet;

/** What one slice did in one window. The arrays must not be written. */
public final class Activity {
  private final int slice;
  private final long window;
  private final Packet spikes;
  private final int[] updated;
  private final long changed;
  private final double[] readOut;

  Activity(int slice, long window, Packet spikes, int[] updated, long changed, double[] readOut) {
    this.slice = slice;
    this.window = window;
    this.spikes = spikes;
    this.updated = updated;
    this.changed = changed;
    this.readOut = readOut;
  }

  public int slice() {
    return slice;
  }

  public long window() {
    return window;
  }

  public Packet spikes() {
    return spikes;
  }

  /** How many neurons a chip would have updated in a step. */
  public int updated(int step) {
    return updated[step];
  }

  /** NeuroBench's membrane updates. */
  long changed() {
    return changed;
  }

  /** A value per neuron, from an output slice at the end of a sample; otherwise empty. */
  double[] readOut() {
    return readOut;
  }
}
