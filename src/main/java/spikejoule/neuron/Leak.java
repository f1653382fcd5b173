package spikejoule.neuron;

/** The way in which a layer's state decays, which decides the arithmetic that an update costs. */
public enum Leak {
  NONE(0, 0),
  /** A constant is subtracted. */
  LINEAR(0, 1),
  EXPONENTIAL(1, 0),
  /** A synaptic current and a voltage both decay. */
  TWO_STATE(2, 1),
  /** A custom model, whose arithmetic is not known. */
  OTHER(0, 0);

  private final int multiplications;
  private final int additions;

  Leak(int multiplications, int additions) {
    this.multiplications = multiplications;
    this.additions = additions;
  }

  /** The multiplications in one visit of a neuron. */
  public int multiplications() {
    return multiplications;
  }

  /** The additions in one visit of a neuron, besides one for each synaptic operation. */
  public int additions() {
    return additions;
  }
}
