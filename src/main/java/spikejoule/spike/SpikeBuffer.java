package spikejoule.spike;

import java.util.Arrays;

/**
 * Collects one window's AER words. Words are only appended, so a {@link Packet} taken part-way
 * stays valid on another thread while this one goes on. Not thread-safe itself.
 */
public final class SpikeBuffer {
  /** The payloads of every buffer that holds only ones so far, and is no longer than this. */
  private static final float[] ONES = new float[1 << 17];

  static {
    ONES[0] = 1;
    for (int filled = 1; filled < ONES.length; filled *= 2) {
      System.arraycopy(ONES, 0, ONES, filled, filled);
    }
  }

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
    this.payloads = addresses.length <= ONES.length ? ONES : new float[addresses.length];
  }

  public void add(int address, float payload) {
    reserve(1);
    if (payload != 1 && payloads == ONES) {
      payloads = Arrays.copyOf(ONES, addresses.length);
    }
    if (payloads != ONES) {
      payloads[size] = payload;
    }
    addresses[size++] = address;
  }

  /** Adds one spike from {@code neurons[p]} for each of the first {@code count} positions p. */
  public void addSingles(int[] neurons, int[] positions, int count) {
    reserve(count);
    for (int word = 0; word < count; word++) {
      addresses[size + word] = neurons[positions[word]];
    }
    if (payloads != ONES) {
      Arrays.fill(payloads, size, size + count, 1);
    }
    size += count;
  }

  private void reserve(int more) {
    if (more > addresses.length - size) {
      addresses = Arrays.copyOf(addresses, Math.max(size + more, 2 * size));
      if (payloads != ONES || addresses.length > ONES.length) {
        payloads = Arrays.copyOf(payloads, addresses.length);
      }
    }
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
    return new Packet(addresses, payloads, bounds, steps, graded, payloads == ONES);
  }
}
