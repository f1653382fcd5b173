package spikejoule.core;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.stream.IntStream;
import spikejoule.mapping.Slice;
import spikejoule.neuron.SynapticInput;
import spikejoule.neuron.WinnerTakeAllModel;

/** A slice's own copy of a learning kernel, which stands in for its synapse tables. */
final class PlasticSynapses {
  private final PlasticKernel copy;
  private final WinnerTakeAllModel.Kernel neurons;
  private final int[] places;

  PlasticSynapses(
      PlasticKernel first, WinnerTakeAllModel.Kernel neurons, Slice slice, int layerSize) {
    copy = first.copy();
    this.neurons = neurons;
    places = new int[layerSize];
    Arrays.fill(places, -1);
    IntStream.range(0, slice.size()).forEach(i -> places[slice.neurons()[i]] = i);
  }

  /** Applies the learning signal of a window, which is one step long, and delivers its input. */
  void deliver(Window window, SynapticInput into) {
    LearningSignal signal = requireNonNull(window.signal());
    copy.apply(signal);
    neurons.prepare(copy.thresholds(), signal.inhibited());
    copy.deliver(window.input(), 0, places, into);
  }
}
