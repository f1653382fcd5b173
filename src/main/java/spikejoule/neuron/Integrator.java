package spikejoule.neuron;

import spikejoule.support.Simd;

/**
 * Runs the linear part of a {@link LeakyModel}'s step, which touches every neuron. It adds to the
 * counts in the {@link LeakyState}, and lists the few neurons that the firing rule must examine.
 */
interface Integrator {
  Integrator PLAIN = (state, input) -> integrate(state, input, 0);
  Integrator FASTEST = Simd.choose(Integrator.class, "SimdIntegrator", PLAIN);

  void integrate(LeakyState state, float[] input);

  /** Steps the neurons from {@code first} on. The vector version must give the same bits. */
  static void integrate(LeakyState s, float[] input, int first) {
    int stretch = SynapticInput.stretch(s.size);
    for (long active = s.active; active != 0; active &= active - 1) {
      int from = Long.numberOfTrailingZeros(active) * stretch;
      integrate(s, input, Math.max(first, from), Math.min(from + stretch, s.size));
    }
  }

  private static void integrate(LeakyState s, float[] input, int from, int to) {
    for (int i = from; i < to; i++) {
      step(s, i, input[i]);
      input[i] = SynapticInput.NONE;
    }
  }

  static void step(LeakyState s, int i, float input) {
    float x = current(s, i, input);
    if (!s.uniform) {
      s.current[i] = x;
    }
    s.commit(i, voltage(s, i, s.voltage[i], x), false, input);
  }

  /**
   * Whether a neuron at or under its trigger stays there without input. Every operation of a step
   * is monotonic, even with rounding, so it is enough to try the highest voltage with the highest
   * future current.
   */
  static boolean staysUnder(LeakyState s, int i) {
    float next = current(s, i, SynapticInput.NONE);
    boolean rising = s.currentKept[i] > 0 && next > s.current[i];
    return !(rising && s.bias[i] != 0)
        && voltage(s, i, s.trigger[i], rising ? (next > 0 ? Float.POSITIVE_INFINITY : 0) : next)
            <= s.trigger[i];
  }

  private static float current(LeakyState s, int i, float input) {
    float x = input + s.bias[i];
    return s.uniform ? x : flushed(s.currentKept[i] * s.current[i] + s.currentGain[i] * x);
  }

  private static float voltage(LeakyState s, int i, float before, float current) {
    float lost = s.voltageLost[i];
    float left = lost == 0 ? before : Math.copySign(Math.max(0, Math.abs(before) - lost), before);
    return flushed(s.voltageKept[i] * left + s.voltageGain[i] * current + s.drift[i]);
  }

  /** Flushes the subnormal numbers that a leak ends in, which are very slow on some processors. */
  static float flushed(float value) {
    return Math.abs(value) < Float.MIN_NORMAL ? 0 : value;
  }
}
