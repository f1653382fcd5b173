package spikejoule.cost;

/** How a step's time is worked out. */
public enum LatencyMethod {
  /** The barrier plus the busiest sender or receiver. */
  BOUND,
  /** Every message is scheduled through the mesh. */
  MESH
}
