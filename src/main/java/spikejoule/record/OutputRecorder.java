package spikejoule.record;

import java.util.List;
import java.util.function.Function;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Section;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;
import spikejoule.network.Network;
import spikejoule.network.Shape;

/** Gathers a sample's output from the output sections, in the model file's order of neurons. */
public final class OutputRecorder implements Recorder<double[]> {
  private final CompiledNetwork compiled;
  private double[] output = new double[0];

  public OutputRecorder(CompiledNetwork compiled) {
    this.compiled = compiled;
  }

  @Override
  public void record(Window window, SectionActivity[] activity) {
    if (window.last()) {
      output = gather(activity, readOuts -> readOuts.get(readOuts.size() - 1));
    }
  }

  /** The read-out of the {@code part}th period that ended in a window. */
  public double[] period(SectionActivity[] activity, int part) {
    return gather(activity, readOuts -> readOuts.get(part));
  }

  private double[] gather(SectionActivity[] activity, Function<List<double[]>, double[]> choice) {
    Network network = compiled.network();
    double[] all = new double[network.outputSize()];
    int offset = 0;
    for (int population : network.outputs()) {
      Shape shape = network.population(population).shape();
      for (SectionActivity done : activity) {
        Section section = compiled.sections().get(done.section());
        if (section.population() == population) {
          double[] values = choice.apply(done.readOuts());
          for (int i = 0; i < section.size(); i++) {
            all[offset + shape.index(section.neurons()[i])] = values[i];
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
