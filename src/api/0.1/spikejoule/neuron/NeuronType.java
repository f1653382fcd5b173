package spikejoule.neuron;

import java.util.Map;

/** The signatures of release 0.1. */
public interface NeuronType {
  double REQUIRED = Double.NaN;

  String name();

  Map<String, Double> parameters();

  Neuron create(NeuronParameters parameters);

  default boolean graded() {
    throw new UnsupportedOperationException();
  }

  default boolean gated() {
    throw new UnsupportedOperationException();
  }
}
