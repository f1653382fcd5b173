package spikejoule.neuron;

import java.util.Arrays;

/**
 * The summed weights that reach a slice's neurons in one step, in the precision that their model
 * asks for. The array of the other precision is empty.
 */
public final class Input {
  /**
   * Marks a sum that no spike has reached. Adding any weight to it, even zero, gives another value,
   * so the sum alone tells whether input arrived, and the hot loops keep no flag.
   */
  public static final float NONE = -0.0f;

  private final float[] sums;
  private final double[] wideSums;

  public Input(int neurons, boolean wide) {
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

  public float[] sums() {
    return sums;
  }

  public double[] wideSums() {
    return wideSums;
  }

  public void clear() {
    Arrays.fill(sums, NONE);
    Arrays.fill(wideSums, NONE);
  }
}
