package spikejoule.chip;

/** The rule by which a chip decides when to visit a neuron. */
public enum UpdateMode {
  /** It visits every neuron in every step. */
  CLOCK,
  /** It visits a neuron that has input in the step, or that could fire without any. */
  INPUT,
  /** It visits a neuron for each spike that reaches it, with no steps or barrier. */
  EVENT
}
