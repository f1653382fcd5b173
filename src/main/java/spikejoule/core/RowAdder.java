package spikejoule.core;

import java.util.function.Consumer;
import spikejoule.neuron.SynapticInput;
import spikejoule.support.KernelChoice;

/**
 * Adds runs of a row of weights, times a payload, to the sums of neighbouring neurons. A run is
 * three ints: its first neuron, its first column and its length, which is a multiple of {@link
 * #WIDTH}.
 */
interface RowAdder {
  int WIDTH = SynapticInput.BLOCK;

  /** The ints in a run. */
  int FIELDS = 3;

  /** Java 17 does not vectorise a loop over two arrays at different offsets by itself. */
  KernelChoice<RowAdder> CHOICE =
      new KernelChoice<>(RowAdder.class, "SimdRowAdder", RowAdder::addPlainly, RowAdder::exercise);

  /** Adds the runs that lie from {@code runs[from]} to before {@code runs[to]}. */
  void add(int[] runs, int from, int to, float[] row, float payload, float[] sums);

  /** Adds two rows in turn, with payloads of 1. No two of the runs may share a neuron. */
  default void addTwo(int[] runs, int from, int to, float[] a, float[] b, float[] sums) {
    add(runs, from, to, a, 1, sums);
    add(runs, from, to, b, 1, sums);
  }

  /** The same for four rows. */
  default void addFour(
      int[] runs, int from, int to, float[] a, float[] b, float[] c, float[] d, float[] sums) {
    addTwo(runs, from, to, a, b, sums);
    addTwo(runs, from, to, c, d, sums);
  }

  private static void addPlainly(
      int[] runs, int from, int to, float[] row, float payload, float[] sums) {
    for (int at = from; at != to; at += FIELDS) {
      int shift = runs[at + 1] - runs[at];
      for (int first = runs[at], end = first + runs[at + 2]; first != end; first += WIDTH) {
        for (int i = 0; i < WIDTH; i++) {
          sums[first + i] += row[first + shift + i] * payload + 0f;
        }
      }
    }
  }

  private static Consumer<RowAdder> exercise() {
    int[] runs = {0, 0, 3 * WIDTH, 3 * WIDTH, 0, WIDTH};
    float[] row = new float[3 * WIDTH];
    float[] sums = new float[4 * WIDTH];
    return adder -> {
      int end = runs.length;
      adder.add(runs, 0, end, row, 1, sums);
      adder.addTwo(runs, 0, end, row, row, sums);
      adder.addFour(runs, 0, end, row, row, row, row, sums);
    };
  }
}
