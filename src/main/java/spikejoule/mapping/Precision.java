package spikejoule.mapping;

/** Which numbers a network runs with. */
public enum Precision {
  /** The file's own. */
  TRAINED,
  /** Rounded to the chip's fields. */
  CHIP
}
