package spikejoule.cost;

import spikejoule.spike.Packet;

/** The spikes, updates and visits of one group of neurons over a window of steps. */
public interface GroupActivity {
  Packet spikes();

  /** How many neurons were updated in a step. */
  int updated(int step);

  /** How many neurons an input-driven core visited in a step. Only some runs count them. */
  int visited(int step);

  /**
   * How many neurons at positions {@code from} up to {@code to} in the group were updated in a
   * step. Only runs with the mesh latency model count them.
   */
  int updated(int step, int from, int to);
}
