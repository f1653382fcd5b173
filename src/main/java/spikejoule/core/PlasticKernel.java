package spikejoule.core;

import java.util.BitSet;
import java.util.stream.IntStream;
import spikejoule.network.Convolution;
import spikejoule.network.StdpRule;
import spikejoule.spike.Packet;

/**
 * The weights and thresholds of a convolution that learns by STDP. It has one input channel and a
 * stride of 1. A tap is one position in the kernel. Not thread-safe.
 */
public final class PlasticKernel {
  private final StdpRule rule;
  private final int side;
  private final int maps;
  private final int width;
  private final double gain;

  /** By tap, and then map. */
  private final float[] weights;

  /** The same weights in the order of a {@link Convolution}'s row. */
  private final float[] row;

  private final Convolution geometry;

  private double[] thresholds;

  /** {@code width} is the input's, and {@code gain} what one unit of weight adds to a voltage. */
  public PlasticKernel(StdpRule rule, int side, int width, double gain, float[] weights) {
    this.rule = rule;
    this.side = side;
    this.width = width;
    this.gain = gain;
    this.weights = weights.clone();
    maps = weights.length / (side * side);
    thresholds = computeThresholds();
    Convolution.Axis axis = new Convolution.Axis(side, side, 1, 1, 0, 0);
    geometry = new Convolution(1, maps, 1, axis, axis);
    row = new float[weights.length];
    for (int map = 0; map < maps; map++) {
      copyToRow(map);
    }
  }

  private void copyToRow(int map) {
    int[] columns = geometry.weightColumns(map);
    for (int tap = 0; tap < columns.length; tap++) {
      row[columns[tap]] = weight(map, tap);
    }
  }

  /** The row of the layer's synapses. It changes as the kernel learns. */
  float[] row() {
    return row;
  }

  public PlasticKernel copy() {
    return new PlasticKernel(rule, side, width, gain, weights);
  }

  public float weight(int map, int tap) {
    return weights[tap * maps + map];
  }

  double[] thresholds() {
    return thresholds;
  }

  private double[] computeThresholds() {
    return IntStream.range(0, maps)
        .mapToDouble(
            map ->
                rule.thresholdShare()
                    * gain
                    * IntStream.range(0, side * side).mapToDouble(tap -> weight(map, tap)).sum())
        .toArray();
  }

  public void apply(LearningSignal signal) {
    for (int tap = 0; signal.winner() >= 0 && tap < side * side; tap++) {
      weights[tap * maps + signal.winner()] =
          rule.learn(weight(signal.winner(), tap), signal.fired().get(tap));
    }
    if (signal.winner() >= 0) {
      copyToRow(signal.winner());
    }
    thresholds = signal.retune() ? computeThresholds() : thresholds;
  }

  /** The taps of a neuron whose inputs fired in one step. */
  public BitSet firedAt(int neuron, Packet input, int step) {
    BitSet taps = new BitSet();
    int across = width - side + 1;
    for (int word = input.start(step); word < input.start(step + 1); word++) {
      int down = input.addresses()[word] / width - neuron / maps / across;
      int column = input.addresses()[word] % width - neuron / maps % across;
      if (down >= 0 && down < side && column >= 0 && column < side) {
        taps.set(down * side + column);
      }
    }
    return taps;
  }
}
