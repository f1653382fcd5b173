package spikejoule.core;

import spikejoule.support.Simd;

/** Adds part of a row of weights, times a payload, to part of the sums. */
interface RowAdder {
  RowAdder PLAIN =
      (sums, at, row, from, length, payload) -> {
        for (int i = 0; i < length; i++) {
          sums[at + i] += row[from + i] * payload + 0f;
        }
      };

  /** Java 17 does not vectorise a loop over two arrays at different offsets by itself. */
  RowAdder FASTEST = Simd.choose(RowAdder.class, "SimdRowAdder", PLAIN);

  void add(float[] sums, int at, float[] row, int from, int length, float payload);
}
