package spikejoule.neuron;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The summed weights that reach a slice's neurons in one step. The sums are floats, or doubles if
 * the model is <em>wide</em>; the other array is empty. The slice is divided into 64 equal
 * <em>stretches</em>, so that one long can record which parts have input. Not thread-safe.
 */
public final class SynapticInput {
  /**
   * Marks a sum that no spike has reached. Adding any weight to it, even zero, gives another value,
   * so the sum alone tells whether input arrived, and the hot loops keep no flag.
   */
  public static final float NONE = -0.0f;

  private final float[] sums;
  private final double[] wideSums;
  private long reached;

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
    sums = new float[wide ? 0 : neurons];
    wideSums = new double[wide ? neurons : 0];
    clear();
  }

  public static boolean arrived(float sum) {
    return Float.floatToRawIntBits(sum) != Integer.MIN_VALUE;
  }

  public static boolean arrived(double sum) {
    return Double.doubleToRawLongBits(sum) != Long.MIN_VALUE;
  }

  /** How many neurons each stretch of a slice has. It is a multiple of 8, to suit vectors. */
  public static int stretch(int neurons) {
    return 8 * ((neurons + 511) / 512);
  }

  /** The sums, for adding to any of them. */
  public float[] sums() {
    return sums(-1);
  }

  /** The sums, for adding to those in the stretches whose bits are set. */
  public float[] sums(long stretches) {
    reached |= stretches;
    return sums;
  }

  /** True only if no single-precision sum has had input. */
  public boolean isEmpty() {
    return reached == 0;
  }

  /** Takes the single-precision sums of another input of the same size, at this port alone. */
  public void copyFrom(SynapticInput other) {
    System.arraycopy(other.sums, 0, sums, 0, sums.length);
    reached = other.reached;
  }

  /** Returns and forgets the stretches that may hold input. The caller must empty their sums. */
  long takeReached() {
    long stretches = reached;
    reached = 0;
    return stretches;
  }

  /** Sets the bit of each neuron that input has reached. */
  void markArrived(long[] bits) {
    for (int i = 0; i < wideSums.length; i++) {
      bits[i >> 6] |= (arrived(wideSums[i]) ? 1L : 0L) << i;
    }
    int stretch = stretch(sums.length);
    for (long left = reached; left != 0; left &= left - 1) {
      int from = Long.numberOfTrailingZeros(left) * stretch;
      for (int i = from, to = Math.min(from + stretch, sums.length); i < to; i++) {
        int other = Float.floatToRawIntBits(sums[i]) ^ Integer.MIN_VALUE;
        bits[i >> 6] |= (long) ((other | -other) >>> 31) << i;
      }
    }
  }

  /** Returns one neuron's single-precision sum, and empties it. */
  float take(int i) {
    float sum = sums[i];
    sums[i] = NONE;
    return sum;
  }

  public double sumOfSquares() {
    double squares = 0;
    for (int i = 0; i < sums.length + wideSums.length; i++) {
      squares += sum(i) * sum(i);
    }
    return squares;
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
    reached = 0;
    Arrays.fill(sums, NONE);
    Arrays.fill(wideSums, NONE);
  }
}
