package spikejoule.core;

import static java.util.Objects.requireNonNull;

import spikejoule.neuron.SynapticInput;
import spikejoule.neuron.WinnerTakeAllModel;
import spikejoule.spike.Packet;

/** A section's own copy of a learning kernel, which stands in for the weights of its projection. */
final class PlasticSynapses {
  private final PlasticKernel copy;
  private final WinnerTakeAllModel.Kernel neurons;
  private final SynapseTable table;

  PlasticSynapses(
      PlasticKernel first, WinnerTakeAllModel.Kernel neurons, SectionSynapses synapses) {
    copy = first.copy();
    this.neurons = neurons;
    table = synapses.tableOver(new float[][] {copy.row()});
  }

  /** Applies the learning signal of a window, which is one step long, and delivers its input. */
  void deliver(Window window, SynapticInput[] ring) {
    LearningSignal signal = requireNonNull(window.signal());
    copy.apply(signal);
    neurons.prepare(copy.thresholds(), signal.inhibited());
    Packet input = window.input();
    table.deliver(input.addresses(), input.payloads(), 0, input.start(1), ring, 0);
  }
}
