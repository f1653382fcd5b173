package spikejoule.core;

import spikejoule.mapping.Slice;
import spikejoule.network.Network;
import spikejoule.network.Shape;

/** Gathers the read-out of each sample from the slices that hold it, in the file's own order. */
public final class OutputRecorder implements Recorder<double[]> {
  private final Circuit circuit;
  private double[] output = new double[0];

  public OutputRecorder(Circuit circuit) {
    this.circuit = circuit;
  }

  @Override
  public void record(Window window, Activity[] activity) {
    if (!window.last()) {
      return;
    }
    Network network = circuit.network();
    output = new double[network.outputs().stream().mapToInt(network::size).sum()];
    int offset = 0;
    for (int population : network.outputs()) {
      Shape shape = network.population(population).shape();
      for (Activity done : activity) {
        Slice slice = circuit.slices().get(done.slice());
        for (int i = 0; slice.population() == population && i < slice.size(); i++) {
          output[offset + shape.index(slice.neurons()[i])] = done.readOut()[i];
        }
      }
      offset += shape.size();
    }
  }

  @Override
  public double[] finish() {
    return output;
  }
}
