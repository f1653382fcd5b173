package spikejoule.neuron;

/** How a layer's neurons forget, which decides the arithmetic of an update. */
public enum Leak {
  NONE(0, 0),
  /** A constant is subtracted. */
  LINEAR(0, 1),
  EXPONENTIAL(1, 0),
  /** A synaptic current and a voltage both decay. */
  TWO_STATE(2, 1),
  /** A model of its own, whose arithmetic is not known. */
  OTHER(0, 0);

  private final int multiplications;
  private final int additions;

  Leak(int multiplications, int additions) {
    this.multiplications = multiplications;
    this.additions = additions;
  }

  /** In one visit of a neuron. */
  public int multiplications() {
    return multiplications;
  }

  /** In one visit of a neuron, besides one for each synaptic operation. */
  public int additions() {
    return additions;
  }
}
