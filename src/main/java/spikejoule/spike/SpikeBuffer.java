package spikejoule.spike;

import java.util.Arrays;

/**
 * Collects one window's AER words. Words are only appended, so a {@link Packet} taken part-way
 * stays valid on another thread while this one goes on. Not thread-safe itself.
 */
public final class SpikeBuffer {
  private int[] bounds;
  private final boolean graded;
  private int[] addresses;
  private float[] payloads;
  private int size;
  private int steps;

  public SpikeBuffer(int expectedSteps, int expectedWords, boolean graded) {
    this.bounds = new int[expectedSteps + 1];
    this.graded = graded;
    this.addresses = new int[Math.max(16, expectedWords)];
    this.payloads = new float[addresses.length];
  }

  public void add(int address, float payload) {
    if (size == addresses.length) {
      addresses = Arrays.copyOf(addresses, 2 * size);
      payloads = Arrays.copyOf(payloads, 2 * size);
    }
    addresses[size] = address;
    payloads[size++] = payload;
  }

  public void endStep() {
    if (steps + 1 == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[++steps] = size;
  }

  public int steps() {
    return steps;
  }

  public int words() {
    return size;
  }

  /** The steps ended so far, with no copy. */
  public Packet packet() {
    return new Packet(addresses, payloads, bounds, steps, graded);
  }
}
