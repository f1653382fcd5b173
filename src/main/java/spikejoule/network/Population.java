package spikejoule.network;

import spikejoule.neuron.Leak;
import spikejoule.neuron.NeuronModel;
import spikejoule.neuron.RecordedModel;

/** A layer of neurons of one model, under the name that its file gives it. */
public record Population(String name, Shape shape, NeuronModel model) {
  public int size() {
    return shape.size();
  }

  /** Whether its spikes come from a capture, and are not simulated. */
  public boolean isRecorded() {
    return model instanceof RecordedModel;
  }

  public Leak leak() {
    return model.leak(size());
  }
}
