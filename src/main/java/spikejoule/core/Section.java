package spikejoule.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import spikejoule.mapping.Slice;

/**
 * Some slices of one layer, which one actor runs together. A mapping changes no spike, so their
 * neurons are computed as if they shared a core, and only the counts are kept slice by slice.
 *
 * @param slices their numbers in the mapping, in ascending order
 * @param neurons those of all the slices, in ascending order
 * @param sliceOf for each of the neurons, the place of its slice in {@code slices}
 * @param banded whether each slice's neurons all come before those of the next
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed, and never written.
public record Section(int population, int[] slices, int[] neurons, int[] sliceOf, boolean banded) {
  /** Joins the slices with these numbers. */
  static Section of(List<Slice> all, int[] slices) {
    int size = IntStream.of(slices).map(slice -> all.get(slice).size()).sum();
    int[] neurons = new int[size];
    int[] sliceOf = new int[size];
    boolean banded = true;
    for (int place = 0, at = 0; place < slices.length; place++) {
      int[] own = all.get(slices[place]).neurons();
      banded &= at == 0 || neurons[at - 1] < own[0];
      System.arraycopy(own, 0, neurons, at, own.length);
      Arrays.fill(sliceOf, at, at + own.length, place);
      at += own.length;
    }
    if (!banded) {
      sortTogether(neurons, sliceOf);
    }
    return new Section(all.get(slices[0]).population(), slices, neurons, sliceOf, banded);
  }

  private static void sortTogether(int[] neurons, int[] sliceOf) {
    long[] pairs = new long[neurons.length];
    Arrays.setAll(pairs, i -> (long) neurons[i] << 32 | sliceOf[i]);
    Arrays.sort(pairs);
    Arrays.setAll(neurons, i -> (int) (pairs[i] >>> 32));
    Arrays.setAll(sliceOf, i -> (int) pairs[i]);
  }

  public int size() {
    return neurons.length;
  }

  /** The place of one of its neurons in {@link #neurons}. */
  public int position(int neuron) {
    boolean gapless = neurons[neurons.length - 1] - neurons[0] == neurons.length - 1;
    return gapless ? neuron - neurons[0] : Arrays.binarySearch(neurons, neuron);
  }

  /** Each neuron's rank when they are ordered by slice, and then by number. */
  int[] ranksBySlice() {
    int[] next = new int[slices.length + 1];
    for (int slice : sliceOf) {
      next[slice + 1]++;
    }
    for (int slice = 1; slice < next.length; slice++) {
      next[slice] += next[slice - 1];
    }
    int[] ranks = new int[sliceOf.length];
    Arrays.setAll(ranks, i -> next[sliceOf[i]]++);
    return ranks;
  }
}
