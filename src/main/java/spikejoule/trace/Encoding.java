package spikejoule.trace;

/** How an array of static values, [input] or [samples, input], becomes steps. */
public enum Encoding {
  /** The values are the input at every step. */
  DIRECT,
  /** They are the first layer's bias, as they stand. */
  BIAS
}
