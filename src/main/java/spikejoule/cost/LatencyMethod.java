package spikejoule.cost;

/** The choice of latency model, which works out the time of a step. */
public enum LatencyMethod {
  /** The barrier plus the busiest sender or receiver. */
  BOUND,
  /** Every message is scheduled through the mesh. */
  MESH
}
