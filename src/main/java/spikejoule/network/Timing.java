package spikejoule.network;

/** When a spike reaches the next layer. */
public enum Timing {
  /** Within the same step, as in the training framework. Only a cycle takes a step. */
  TRAINED,
  /** One step later, as in hardware. */
  CHIP
}
