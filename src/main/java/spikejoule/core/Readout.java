package spikejoule.core;

import java.util.Arrays;
import java.util.List;
import spikejoule.neuron.NeuronKernel;
import spikejoule.spike.Packet;

/** Which value is read from each neuron of the output layer. */
public enum Readout {
  /** How many spikes each neuron sent. */
  COUNT,
  /** Its highest voltage at the end of a step. */
  MAX,
  /** Its voltage at the end of the last step. */
  LAST,
  /** The step of its first spike, or {@link #NEVER}. */
  FIRST,
  /** The sum of its voltages at the end of each step. */
  SUM;

  public static final double NEVER = -1;

  public boolean needsSpikes() {
    return this == COUNT || this == FIRST;
  }

  /** The winning neuron. A tie goes to the lowest, as with NumPy's argmax. */
  public int prediction(List<Double> values) {
    int best = 0;
    for (int i = 1; i < values.size(); i++) {
      if (score(values.get(i)) > score(values.get(best))) {
        best = i;
      }
    }
    return best;
  }

  private double score(double value) {
    if (this != FIRST) {
      return value;
    }
    return value == NEVER ? Double.NEGATIVE_INFINITY : -value;
  }

  double[] start(int neurons) {
    double[] values = new double[neurons];
    Arrays.fill(values, this == MAX ? Double.NEGATIVE_INFINITY : this == FIRST ? NEVER : 0);
    return values;
  }

  /**
   * Takes in the step just run, which is the packet's last and number {@code step} of the sample.
   */
  void update(double[] values, int[] neurons, NeuronKernel kernel, Packet spikes, int step) {
    if (!needsSpikes()) {
      for (int i = 0; i < values.length; i++) {
        double voltage = kernel.voltage(i);
        values[i] =
            this == MAX
                ? Math.max(values[i], voltage)
                : this == SUM ? values[i] + voltage : voltage;
      }
      return;
    }
    for (int word = spikes.start(spikes.steps() - 1); word < spikes.start(spikes.steps()); word++) {
      int i = Arrays.binarySearch(neurons, spikes.addresses()[word]);
      if (this == COUNT) {
        values[i] += spikes.spikes(word);
      } else if (values[i] == NEVER) {
        values[i] = step;
      }
    }
  }
}
