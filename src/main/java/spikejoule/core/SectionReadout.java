package spikejoule.core;

import java.util.ArrayList;
import java.util.List;
import spikejoule.neuron.NeuronKernel;
import spikejoule.spike.Packet;

/** Reads one output section, over the whole sample and over each period of it. Not thread-safe. */
final class SectionReadout {
  private final Readout readout;
  private final int[] neurons;
  private final int period;
  private double[] whole = new double[0];
  private double[] part = new double[0];
  private List<double[]> parts = new ArrayList<>();

  /** A {@code period} of 0 steps reads only the whole. */
  SectionReadout(Readout readout, int[] neurons, int period) {
    this.readout = readout;
    this.neurons = neurons;
    this.period = period;
  }

  /**
   * Takes in the step just run, which is the packet's last and number {@code step} of the sample.
   */
  void update(NeuronKernel kernel, Packet spikes, int step, boolean last) {
    whole = step == 0 ? readout.start(neurons.length) : whole;
    readout.update(whole, neurons, kernel, spikes, step);
    if (period > 0) {
      part = step % period == 0 ? readout.start(neurons.length) : part;
      readout.update(part, neurons, kernel, spikes, step % period);
      if (last || (step + 1) % period == 0) {
        parts.add(part);
      }
    }
  }

  /** The periods that ended since the last call, followed at a sample's end by the whole. */
  List<double[]> take(boolean last) {
    List<double[]> taken = parts;
    parts = new ArrayList<>();
    if (last) {
      taken.add(whole);
    }
    return taken;
  }
}
