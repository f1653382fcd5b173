package spikejoule.record;

import java.util.List;
import java.util.function.Function;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.SliceActivity;
import spikejoule.core.Window;
import spikejoule.mapping.Slice;
import spikejoule.network.Network;
import spikejoule.network.Shape;

/** Gathers a sample's output from the output slices, in the model file's order of neurons. */
public final class OutputRecorder implements Recorder<double[]> {
  private final CompiledNetwork compiled;
  private double[] output = new double[0];

  public OutputRecorder(CompiledNetwork compiled) {
    this.compiled = compiled;
  }

  @Override
  public void record(Window window, SliceActivity[] activity) {
    if (window.last()) {
      output = gather(activity, readOuts -> readOuts.get(readOuts.size() - 1));
    }
  }

  /** The read-out of the {@code part}th period that ended in a window. */
  public double[] period(SliceActivity[] activity, int part) {
    return gather(activity, readOuts -> readOuts.get(part));
  }

  private double[] gather(SliceActivity[] activity, Function<List<double[]>, double[]> choice) {
    Network network = compiled.network();
    double[] all = new double[network.outputSize()];
    int offset = 0;
    for (int population : network.outputs()) {
      Shape shape = network.population(population).shape();
      for (SliceActivity done : activity) {
        Slice slice = compiled.slices().get(done.slice());
        if (slice.population() == population) {
          double[] values = choice.apply(done.readOuts());
          for (int i = 0; i < slice.size(); i++) {
            all[offset + shape.index(slice.neurons()[i])] = values[i];
          }
        }
      }
      offset += shape.size();
    }
    return network.scoring().scores(all);
  }

  @Override
  public double[] finish() {
    return output;
  }
}
