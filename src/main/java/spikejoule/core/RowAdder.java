package spikejoule.core;

import spikejoule.support.Simd;

/** Adds blocks of a row of weights, times a payload, to blocks of neighbouring neurons' sums. */
interface RowAdder {
  /** Weights in a block. */
  int WIDTH = 8;

  RowAdder PLAIN =
      (blocks, from, to, row, payload, sums) -> {
        for (int at = from; at < to; at++) {
          int neuron = neuron(blocks[at]);
          int column = column(blocks[at]);
          for (int i = 0; i < WIDTH; i++) {
            sums[neuron + i] += row[column + i] * payload + 0f;
          }
        }
      };

  /** Java 17 does not vectorise a loop over two arrays at different offsets by itself. */
  RowAdder FASTEST = Simd.choose(RowAdder.class, "SimdRowAdder", PLAIN);

  void add(long[] blocks, int from, int to, float[] row, float payload, float[] sums);

  /** A block is its first neuron and its first column, in one word. */
  static long block(int neuron, int column) {
    return (long) column << 32 | neuron;
  }

  static int neuron(long block) {
    return (int) block;
  }

  static int column(long block) {
    return (int) (block >>> 32);
  }
}
