package spikejoule.trace;

import java.util.SplittableRandom;

/** How an array of static values, [input] or [samples, input], becomes steps. */
public enum Encoding {
  /** The values are the input at every step. */
  DIRECT,
  /** They are the first layer's bias, as they stand. */
  BIAS,
  /** A spike in each step in which the value is above a uniform random number. */
  POISSON,
  /**
   * Evenly spaced spikes: one each time that the running sum of the value passes a whole number.
   */
  RATE,
  /** One spike, in the first step for 1 and later for less. 0 sends none. */
  TTFS,
  /** Up to five spikes from the first step on: more, and closer together, for a higher value. */
  BURST;

  private static final int LONGEST_BURST = 5;

  /** Lets 10 steps of 0.7, which single precision rounds down, give 7 spikes. */
  private static final double SLACK = 1 + 1e-6;

  /** Whether it turns values from 0 to 1 into spikes. */
  boolean spikes() {
    return this != DIRECT && this != BIAS;
  }

  /** {@code values} repeat for {@code steps} steps, unless noise has been added to them. */
  Frames encode(Frames values, int size, long steps, SplittableRandom random) {
    if (!spikes()) {
      return values;
    } else if (this == POISSON) {
      return values.mapEach(size, false, x -> x > 0 && x > random.nextDouble() ? 1 : 0);
    }
    // The running sums, or the first step's values: a spike's time is decided once.
    double[] held = new double[size];
    long[] next = {0};
    return values.map(
        size,
        false,
        frame -> {
          long step = next[0]++;
          for (int i = 0; i < size; i++) {
            double before = held[i];
            held[i] += this == RATE || step == 0 ? Math.max(0, Math.min(1, frame[i])) : 0;
            frame[i] = fires(before, held[i], step, steps) ? 1 : 0;
          }
        });
  }

  private boolean fires(double before, double held, long step, long steps) {
    if (this == RATE) {
      return Math.floor(held * SLACK) > Math.floor(before * SLACK);
    } else if (this == TTFS) {
      return held > 0 && step == Math.round((1 - held) * (steps - 1));
    }
    long count = (long) Math.ceil(held * LONGEST_BURST / SLACK);
    long gap = LONGEST_BURST + 1 - count;
    return step % gap == 0 && step / gap < count;
  }
}
