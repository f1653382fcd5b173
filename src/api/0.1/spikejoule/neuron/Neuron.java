package spikejoule.neuron;

/** The signatures of release 0.1. */
public abstract class Neuron {
  protected double v;

  public abstract double step(double input, double gate);

  protected final double fireAbove(double threshold, double reset) {
    throw new UnsupportedOperationException();
  }
}
