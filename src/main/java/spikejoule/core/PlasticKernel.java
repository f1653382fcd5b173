package spikejoule.core;

import java.util.BitSet;
import java.util.stream.IntStream;
import spikejoule.network.StdpRule;
import spikejoule.neuron.SynapticInput;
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
    thresholds = signal.retune() ? computeThresholds() : thresholds;
  }

  /** The taps of a neuron whose inputs fired in one step. */
  public BitSet firedAt(int neuron, Packet input, int step) {
    BitSet taps = new BitSet();
    int across = width - side + 1;
    for (int word = input.start(step); word < input.start(step + 1); word++) {
      int row = input.addresses()[word] / width - neuron / maps / across;
      int column = input.addresses()[word] % width - neuron / maps % across;
      if (row >= 0 && row < side && column >= 0 && column < side) {
        taps.set(row * side + column);
      }
    }
    return taps;
  }

  /** Adds one step's input to a slice. {@code places} has each neuron's index in it, or -1. */
  void deliver(Packet input, int step, int[] places, SynapticInput into) {
    float[] sums = into.sums();
    int across = width - side + 1;
    int down = places.length / maps / across;
    for (int word = input.start(step); word < input.start(step + 1); word++) {
      int y = input.addresses()[word] / width;
      int x = input.addresses()[word] % width;
      for (int row = Math.max(0, y - down + 1); row < side && row <= y; row++) {
        for (int column = Math.max(0, x - across + 1); column < side && column <= x; column++) {
          int first = ((y - row) * across + x - column) * maps;
          for (int map = 0; map < maps; map++) {
            if (places[first + map] >= 0) {
              sums[places[first + map]] +=
                  weight(map, row * side + column) * input.payloads()[word];
            }
          }
        }
      }
    }
  }
}
