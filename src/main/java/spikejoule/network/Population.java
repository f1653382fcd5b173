package spikejoule.network;

import spikejoule.neuron.Leak;
import spikejoule.neuron.NeuronModel;

/** A layer of neurons of one model, under the name that its file gives it. */
public record Population(String name, Shape shape, NeuronModel model) {
  public int size() {
    return shape.size();
  }

  public Leak leak() {
    return model.leak(size());
  }
}
