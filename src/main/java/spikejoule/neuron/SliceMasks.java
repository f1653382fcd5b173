package spikejoule.neuron;

import java.util.Arrays;

/**
 * Says which of a kernel's neurons belong to each of its slices, so that one bit for each neuron
 * can be counted core by core. Immutable.
 */
public final class SliceMasks {
  /**
   * The masks of word w of a bit set are those from {@code first[w]} up to {@code first[w + 1]}.
   */
  private final int[] first;

  private final int[] sliceOf;

  /** Whether each slice's neurons lie side by side. */
  private final boolean banded;

  private final int[] words;
  private final int[] slices;
  private final long[] masks;

  /** {@code sliceOf} has each neuron's slice, which is below {@code count}. */
  public SliceMasks(int[] sliceOf, int count) {
    first = new int[(sliceOf.length + 63) / 64 + 1];
    int most = (int) Math.min(sliceOf.length, (long) count * first.length);
    int[] ownWords = new int[most];
    int[] ownSlices = new int[most];
    long[] ownMasks = new long[most];
    int[] latest = new int[count];
    Arrays.fill(latest, -1);
    int size = 0;
    boolean rising = true;
    for (int i = 0; i < sliceOf.length; i++) {
      if (latest[sliceOf[i]] < first[i >> 6]) {
        ownWords[size] = i >> 6;
        ownSlices[size] = sliceOf[i];
        latest[sliceOf[i]] = size++;
      }
      rising &= i == 0 || sliceOf[i] >= sliceOf[i - 1];
      ownMasks[latest[sliceOf[i]]] |= 1L << i;
      first[(i >> 6) + 1] = size;
    }
    this.sliceOf = sliceOf;
    banded = rising;
    words = Arrays.copyOf(ownWords, size);
    slices = Arrays.copyOf(ownSlices, size);
    masks = Arrays.copyOf(ownMasks, size);
  }

  /** Adds the number of bits that are set in slice s to {@code counts[at + s]}. */
  public void count(long[] bits, int[] counts, int at) {
    int slice = 0;
    int sum = 0;
    for (int m = 0; m < masks.length; m++) {
      if (slices[m] != slice) {
        counts[at + slice] += sum;
        slice = slices[m];
        sum = 0;
      }
      sum += Long.bitCount(bits[words[m]] & masks[m]);
    }
    counts[at + slice] += sum;
  }

  /** The same for all the neurons from {@code from} to before {@code to}. */
  void countRange(int from, int to, int[] counts, int at) {
    if (banded && sliceOf[from] == sliceOf[to - 1]) {
      counts[at + sliceOf[from]] += to - from;
      return;
    }
    for (int i = from; i < to; i = (i | 63) + 1) {
      count(i >> 6, (-1L << i) & (-1L >>> ~Math.min(to - 1, i | 63)), counts, at);
    }
  }

  /** The same for one word of a bit set. */
  void count(int word, long bits, int[] counts, int at) {
    for (int m = first[word], end = first[word + 1]; m != end; m++) {
      counts[at + slices[m]] += Long.bitCount(bits & masks[m]);
    }
  }
}
