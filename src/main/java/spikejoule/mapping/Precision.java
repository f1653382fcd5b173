package spikejoule.mapping;

/** Which numbers a network runs with. */
public enum Precision {
  /** The numbers in the model's file. */
  TRAINED,
  /** Those numbers, rounded to the chip's bit widths. */
  CHIP
}
