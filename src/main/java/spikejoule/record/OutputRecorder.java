package spikejoule.record;

import java.util.List;
import java.util.function.Function;
import spikejoule.core.Activity;
import spikejoule.core.Circuit;
import spikejoule.core.Window;
import spikejoule.mapping.Slice;
import spikejoule.network.Network;
import spikejoule.network.Shape;

/** Gathers read-outs from the slices that hold them, in the file's own order. */
public final class OutputRecorder implements Recorder<double[]> {
  private final Circuit circuit;
  private double[] output = new double[0];

  public OutputRecorder(Circuit circuit) {
    this.circuit = circuit;
  }

  @Override
  public void record(Window window, Activity[] activity) {
    if (window.last()) {
      output = gather(activity, readOuts -> readOuts.get(readOuts.size() - 1));
    }
  }

  /** The read-out of the {@code part}th period that ended in a window. */
  public double[] period(Activity[] activity, int part) {
    return gather(activity, readOuts -> readOuts.get(part));
  }

  private double[] gather(Activity[] activity, Function<List<double[]>, double[]> choice) {
    Network network = circuit.network();
    double[] all = new double[network.outputSize()];
    int offset = 0;
    for (int population : network.outputs()) {
      Shape shape = network.population(population).shape();
      for (Activity done : activity) {
        Slice slice = circuit.slices().get(done.slice());
        if (slice.population() == population) {
          double[] values = choice.apply(done.readOuts());
          for (int i = 0; i < slice.size(); i++) {
            all[offset + shape.index(slice.neurons()[i])] = values[i];
          }
        }
      }
      offset += shape.size();
    }
    return all;
  }

  @Override
  public double[] finish() {
    return output;
  }
}
