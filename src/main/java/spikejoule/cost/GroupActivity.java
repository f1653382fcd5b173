package spikejoule.cost;

import spikejoule.spike.Packet;

/** What a group of neurons did over some steps, as far as it costs anything. */
public interface GroupActivity {
  Packet spikes();

  /** How many neurons were updated in a step. */
  int updated(int step);

  /** How many an input-driven core visited in it. Known only in runs that count them. */
  int visited(int step);

  /**
   * How many of the group's neurons, from place {@code from} up to {@code to}, were updated in a
   * step. Known only in runs that schedule the mesh.
   */
  int updated(int step, int from, int to);
}
