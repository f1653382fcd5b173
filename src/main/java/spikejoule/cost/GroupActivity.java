package spikejoule.cost;

import spikejoule.spike.Packet;

/** The spikes, updates and visits of one group of neurons over a window of steps. */
public interface GroupActivity {
  /** A packet that holds the group's spikes, and perhaps those of other groups. */
  Packet spikes();

  /** The group's first word in a step. Its words ascend, and end before {@link #end}. */
  int start(int step);

  int end(int step);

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
