package spikejoule.neuron;

import spikejoule.support.Simd;

/**
 * The linear part of a {@link LeakyModel}'s step, which touches every neuron. It adds to the
 * state's counts and lists the few neurons that the firing rule must look at.
 */
interface Integrator {
  Integrator PLAIN = (state, input) -> integrate(state, input, 0);
  Integrator FASTEST = Simd.choose(Integrator.class, "SimdIntegrator", PLAIN);

  void integrate(LeakyState state, float[] input);

  /** The definition of the step, for the neurons from {@code first} on. */
  static void integrate(LeakyState s, float[] input, int first) {
    int stretch = Input.stretch(s.size);
    for (long awake = s.awake; awake != 0; awake &= awake - 1) {
      int from = Long.numberOfTrailingZeros(awake) * stretch;
      integrate(s, input, Math.max(first, from), Math.min(from + stretch, s.size));
    }
  }

  private static void integrate(LeakyState s, float[] input, int from, int to) {
    for (int i = from; i < to; i++) {
      float x = input[i] + s.bias[i];
      if (!s.uniform) {
        x = s.currentKept[i] * s.current[i] + s.currentGain[i] * x;
        x = Math.abs(x) < Float.MIN_NORMAL ? 0 : x;
        s.current[i] = x;
      }
      float v = s.voltageKept[i] * s.voltage[i] + s.voltageGain[i] * x + s.drift[i];
      // A leak never quite reaches zero, and subnormal numbers are very slow on some processors.
      v = Math.abs(v) < Float.MIN_NORMAL ? 0 : v;
      s.commit(i, v, false, input);
    }
  }
}
