package spikejoule.network;

import spikejoule.neuron.NeuronModel;
import spikejoule.support.Leak;

/** A layer of neurons of one model, under the name that its file gives it. */
public record Population(String name, Shape shape, NeuronModel model) {
  public int size() {
    return shape.size();
  }

  public Leak leak() {
    return model.leak(size());
  }
}
