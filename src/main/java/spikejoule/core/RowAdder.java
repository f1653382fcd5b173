package spikejoule.core;

import java.util.Arrays;
import spikejoule.neuron.SynapticInput;
import spikejoule.support.KernelChoice;

/** Adds blocks of a row of weights, times a payload, to blocks of neighbouring neurons' sums. */
interface RowAdder {
  /** Weights in a block. */
  int WIDTH = SynapticInput.BLOCK;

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
  KernelChoice<RowAdder> CHOICE =
      new KernelChoice<>(RowAdder.class, "SimdRowAdder", PLAIN, RowAdder::exercise);

  void add(long[] blocks, int from, int to, float[] row, float payload, float[] sums);

  /** Adds two rows in turn, with payloads of 1. No two of the blocks may share a neuron. */
  default void addTwo(long[] blocks, int from, int to, float[] a, float[] b, float[] sums) {
    add(blocks, from, to, a, 1, sums);
    add(blocks, from, to, b, 1, sums);
  }

  /** The same for four rows. */
  default void addFour(
      long[] blocks, int from, int to, float[] a, float[] b, float[] c, float[] d, float[] sums) {
    addTwo(blocks, from, to, a, b, sums);
    addTwo(blocks, from, to, c, d, sums);
  }

  private static KernelChoice.Exercise<RowAdder> exercise() {
    long[] blocks = new long[4];
    Arrays.setAll(blocks, at -> block(at * WIDTH, 0));
    float[] row = new float[WIDTH];
    float[] sums = new float[blocks.length * WIDTH];
    return (adder, idle) -> {
      int count = idle ? 0 : blocks.length;
      adder.add(blocks, 0, count, row, 1, sums);
      adder.addTwo(blocks, 0, count, row, row, sums);
      adder.addFour(blocks, 0, count, row, row, row, row, sums);
    };
  }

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
