package spikejoule.mapping;

/** What the optimising mapper lowers. */
public enum Objective {
  /** Dynamic and static together. */
  ENERGY,
  LATENCY,
  /** The cores in use, and then energy. */
  CORES
}
