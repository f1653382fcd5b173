package spikejoule.spike;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The AER words that one group of neurons sent in the first {@link #steps} steps of a window.
 *
 * <p>A word is an address and a payload, and its step is given by its position. A payload is a
 * number of spikes, or the value of one graded spike. Packets are immutable, so all target cores
 * are sent the same one. The arrays are exposed for speed and must not be written.
 */
public final class Packet {
  private final int[] addresses;
  private final float[] payloads;
  private final int[] bounds;
  private final int steps;
  private final boolean graded;
  private final boolean onlyOnes;
  private volatile int @Nullable [] descents;

  Packet(
      int[] addresses,
      float[] payloads,
      int[] bounds,
      int steps,
      boolean graded,
      boolean onlyOnes) {
    this.onlyOnes = onlyOnes;
    this.addresses = addresses;
    this.payloads = payloads;
    this.bounds = bounds;
    this.steps = steps;
    this.graded = graded;
  }

  public int[] addresses() {
    return addresses;
  }

  public float[] payloads() {
    return payloads;
  }

  public int steps() {
    return steps;
  }

  public boolean graded() {
    return graded;
  }

  /** True only if every payload is 1. */
  public boolean onlyOnes() {
    return onlyOnes;
  }

  /** The first word of a step. Its words end at {@code start(step + 1)}. */
  public int start(int step) {
    return bounds[step];
  }

  /** The words whose address is no higher than the one before. Found when first needed. */
  public int[] descents() {
    int[] found = descents;
    if (found == null) {
      found =
          IntStream.range(1, start(steps))
              .filter(word -> addresses[word] <= addresses[word - 1])
              .toArray();
      descents = found;
    }
    return found;
  }

  /** Whether the packet holds the step after this one, and that has the same words. */
  public boolean repeatsAfter(int step) {
    if (step + 1 >= steps) {
      return false;
    }
    int from = bounds[step];
    int next = bounds[step + 1];
    int end = bounds[step + 2];
    return next - from == end - next
        && Arrays.equals(addresses, from, next, addresses, next, end)
        && Arrays.equals(payloads, from, next, payloads, next, end);
  }

  /** A copy in which word w is at {@code places[w]}, which must be in the same step. */
  public Packet reordered(int[] places) {
    Packet copy =
        new Packet(
            new int[places.length], new float[places.length], bounds, steps, graded, onlyOnes);
    for (int word = 0; word < places.length; word++) {
      copy.addresses[places[word]] = addresses[word];
      copy.payloads[places[word]] = payloads[word];
    }
    return copy;
  }

  public long spikesIn(int step) {
    return spikes(start(step), start(step + 1));
  }

  /** How many spikes the words from {@code from} to before {@code to} stand for. */
  public long spikes(int from, int to) {
    if (graded || onlyOnes) {
      return (long) to - from;
    }
    long spikes = 0;
    for (int word = from; word < to; word++) {
      spikes += spikes(word);
    }
    return spikes;
  }

  /** How many spikes a word stands for. */
  public long spikes(int word) {
    return graded ? 1 : (long) payloads[word];
  }
}
