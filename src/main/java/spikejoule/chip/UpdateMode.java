package spikejoule.chip;

/** What makes a chip look at a neuron. */
public enum UpdateMode {
  /** Every step. */
  CLOCK,
  /** Input in a step, or the chance that it fires without any. */
  INPUT,
  /** Each single spike, with no steps or barrier. */
  EVENT
}
