package spikejoule.mapping;

/** The quantity that the search for a mapping minimises. */
public enum Objective {
  /** Dynamic and static energy together. */
  ENERGY,
  LATENCY,
  /** The cores in use, and then energy. */
  CORES
}
