package spikejoule;

import java.util.List;
import java.util.Map;
import spikejoule.neuron.NeuronType;

/** The signatures of release 0.1. */
public final class Graph {
  public Graph(int... inputShape) {}

  public Graph register(NeuronType type) {
    throw new UnsupportedOperationException();
  }

  public Graph node(String name, String type, Map<String, ?> fields) {
    throw new UnsupportedOperationException();
  }

  public Graph node(String name, String type, List<String> from, Map<String, ?> fields) {
    throw new UnsupportedOperationException();
  }
}
