package spikejoule.neuron;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The summed weights that reach a section's neurons in one step. The sums are floats, or doubles if
 * the model is <em>wide</em>; the other array is empty. The neurons are divided into
 * <em>blocks</em> of eight, and a bit records each block that may have input. Not thread-safe.
 */
public final class SynapticInput {
  /**
   * Marks a sum that no spike has reached. Adding any weight to it, even zero, gives another value,
   * so the sum alone tells whether input arrived, and the hot loops keep no flag.
   */
  public static final float NONE = -0.0f;

  /** The neurons in a block, which is one vector, or two on a narrow machine. */
  public static final int BLOCK = 8;

  private final float[] sums;
  private final double[] wideSums;
  private final long[] reached;
  private boolean empty;

  /** The input at a second port, which only some layers have. */
  private final @Nullable SynapticInput side;

  private final InputPort sidePort;

  public SynapticInput(int neurons, boolean wide) {
    this(neurons, wide, InputPort.SYNAPSE);
  }

  /** {@code sidePort} is the second port in use, or {@link InputPort#SYNAPSE} if there is none. */
  public SynapticInput(int neurons, boolean wide, InputPort sidePort) {
    this.sidePort = sidePort;
    side = sidePort == InputPort.SYNAPSE ? null : new SynapticInput(neurons, wide);
    sums = new float[wide ? 0 : padded(neurons)];
    reached = new long[(sums.length / BLOCK + 63) / 64];
    wideSums = new double[wide ? neurons : 0];
    clear();
  }

  public static boolean arrived(float sum) {
    return Float.floatToRawIntBits(sum) != Integer.MIN_VALUE;
  }

  public static boolean arrived(double sum) {
    return Double.doubleToRawLongBits(sum) != Long.MIN_VALUE;
  }

  /** The length of an array that holds this many neurons in whole blocks. */
  public static int padded(int neurons) {
    return (neurons + BLOCK - 1) & -BLOCK;
  }

  /** The sums, in whole blocks, for adding to any of them. */
  public float[] sums() {
    Arrays.fill(reached, -1L);
    empty = false;
    return sums;
  }

  /** The sums, for a caller that only empties them, or that marks each block that it adds to. */
  public float[] unmarkedSums() {
    return sums;
  }

  /** Marks some of the 64 blocks from block {@code 64 * word} on. */
  public void markBlocks(int word, long blocks) {
    reached[word] |= blocks;
    empty = false;
  }

  /** Marks the block of one neuron. */
  public void mark(int neuron) {
    markBlocks((neuron / BLOCK) >> 6, 1L << (neuron / BLOCK));
  }

  /** Marks the blocks of the neurons from {@code from} to before {@code to}. */
  public void mark(int from, int to) {
    for (int block = from / BLOCK, last = (to - 1) / BLOCK;
        block <= last;
        block = (block | 63) + 1) {
      markBlocks(block >> 6, (-1L << block) & (-1L >>> ~Math.min(last, block | 63)));
    }
  }

  /** True only if no single-precision sum has had input. */
  public boolean isEmpty() {
    return empty;
  }

  /** Takes the single-precision sums of another input of the same size, at this port alone. */
  public void copyFrom(SynapticInput other) {
    System.arraycopy(other.sums, 0, sums, 0, sums.length);
    System.arraycopy(other.reached, 0, reached, 0, reached.length);
    empty = other.empty;
  }

  /**
   * Sets a bit in {@code blocks} for each block that may hold input, returns how many there are,
   * and forgets them. The caller must empty their sums.
   */
  int takeReached(long[] blocks) {
    int count = 0;
    for (int word = 0; word < reached.length; word++) {
      blocks[word] = reached(word);
      count += Long.bitCount(blocks[word]);
      reached[word] = 0;
    }
    empty = true;
    return count;
  }

  /** For a caller that empties every sum that has input. */
  void forgetReached() {
    Arrays.fill(reached, 0);
    empty = true;
  }

  private long reached(int word) {
    return word < reached.length - 1
        ? reached[word]
        : reached[word] & (-1L >>> -(sums.length / BLOCK));
  }

  /** Sets the bit of each neuron that input has reached. */
  void markArrived(long[] bits) {
    for (int i = 0; i < wideSums.length; i++) {
      bits[i >> 6] |= (arrived(wideSums[i]) ? 1L : 0L) << i;
    }
    for (int word = 0; word < reached.length; word++) {
      for (long left = reached(word); left != 0; left &= left - 1) {
        int from = StepFlags.first(word, left);
        long lanes = 0;
        for (int lane = 0; lane < BLOCK; lane++) {
          int other = Float.floatToRawIntBits(sums[from + lane]) ^ Integer.MIN_VALUE;
          lanes |= (long) ((other | -other) >>> 31) << lane;
        }
        bits[from >> 6] |= lanes << from;
      }
    }
  }

  /** Returns one neuron's single-precision sum, and empties it. */
  float take(int i) {
    float sum = sums[i];
    sums[i] = NONE;
    return sum;
  }

  /**
   * Adds the square of each neuron's sum to the total of its slice, which is {@code at} places
   * further on.
   */
  public void addSquares(int[] sliceOf, double[] totals, int at) {
    for (int i = 0; i < sliceOf.length; i++) {
      totals[at + sliceOf[i]] += sum(i) * sum(i);
    }
  }

  boolean hasSide() {
    return side != null;
  }

  public double[] wideSums() {
    return wideSums;
  }

  /** The sums of a port that is in use. */
  public SynapticInput at(InputPort port) {
    return port == InputPort.SYNAPSE ? this : requireNonNull(side);
  }

  boolean has(InputPort port) {
    return port == sidePort;
  }

  double sum(int i) {
    return sums.length == 0 ? wideSums[i] : sums[i];
  }

  /** Returns a neuron's sum at the second port, or 0 if that port is not in use. */
  double side(InputPort port, int i) {
    return side != null && port == sidePort ? side.sum(i) + 0.0 : 0;
  }

  public void clear() {
    if (side != null) {
      side.clear();
    }
    forgetReached();
    Arrays.fill(sums, NONE);
    Arrays.fill(wideSums, NONE);
  }
}
