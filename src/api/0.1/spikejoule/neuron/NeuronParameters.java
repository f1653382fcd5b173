package spikejoule.neuron;

import java.util.function.DoublePredicate;

/** The signatures of release 0.1. */
public interface NeuronParameters {
  double raw(String name);

  double dt();

  double weightSum();

  default double get(String name) {
    throw new UnsupportedOperationException();
  }

  default double positive(String name) {
    throw new UnsupportedOperationException();
  }

  default int whole(String name, int least, int most) {
    throw new UnsupportedOperationException();
  }

  default double kept(String tau) {
    throw new UnsupportedOperationException();
  }

  default double check(String name, DoublePredicate valid, String words) {
    throw new UnsupportedOperationException();
  }
}
