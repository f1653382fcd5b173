package spikejoule.neuron;

import spikejoule.support.KernelChoice;

/**
 * Runs the linear part of a {@link LeakyModel}'s step, which touches every neuron. It steps the
 * active blocks of a {@link LeakyState}, empties their input, and writes their flags.
 */
interface Integrator {
  KernelChoice<Integrator> CHOICE =
      new KernelChoice<>(
          Integrator.class,
          "SimdIntegrator",
          Integrator::stepBlocks,
          () -> new IntegratorExercise(LeakyModel.Arithmetic.FLOAT, LeakyModel.Term.CURRENT_KEPT));

  /** The bits of a float that are all 0 in a subnormal number. */
  int EXPONENT = 0x7F800000;

  /** A plain step of one block takes about as long as this many synaptic operations. */
  int BLOCK_WORK = 64;

  void integrate(LeakyState state, float[] input);

  /** The plain kernel. The vector version must give the same bits. */
  private static void stepBlocks(LeakyState s, float[] input) {
    for (int word = 0; word < s.flags.active.length; word++) {
      for (long left = s.flags.active[word]; left != 0; left &= left - 1) {
        int first = StepFlags.first(word, left);
        s.flags.ofBlock[first / SynapticInput.BLOCK] = stepBlock(s, input, first);
      }
    }
  }

  private static int stepBlock(LeakyState s, float[] input, int first) {
    int flags = 0;
    for (int lane = 0; lane < SynapticInput.BLOCK; lane++) {
      flags |= step(s, first + lane, input[first + lane]) << lane;
      input[first + lane] = SynapticInput.NONE;
    }
    return flags;
  }

  /** Steps one neuron, and returns what {@link LeakyState#commit} does. */
  static int step(LeakyState s, int i, float input) {
    float x = current(s, i, input);
    if (!s.uniform) {
      s.current[i] = x;
    }
    return s.commit(i, voltage(s, i, s.voltage[i], x), false, input);
  }

  /**
   * Whether a neuron at or under its trigger stays there without input. Every operation of a step
   * is monotonic, even with rounding, so it is enough to try the highest voltage with the highest
   * future current.
   */
  static boolean staysUnder(LeakyState s, int i) {
    float next = current(s, i, SynapticInput.NONE);
    boolean rising = s.currentKept[i & s.spread] > 0 && next > s.current[i];
    return !(rising && s.bias[i] != 0)
        && voltage(
                s,
                i,
                s.trigger[i & s.spread],
                rising ? (next > 0 ? Float.POSITIVE_INFINITY : 0) : next)
            <= s.trigger[i & s.spread];
  }

  private static float current(LeakyState s, int i, float input) {
    float x = input + s.bias[i];
    return s.uniform
        ? x
        : flushed(s.currentKept[i & s.spread] * s.current[i] + s.currentGain[i & s.spread] * x);
  }

  private static float voltage(LeakyState s, int i, float before, float current) {
    float lost = s.voltageLost[i & s.spread];
    float left = lost == 0 ? before : Math.copySign(Math.max(0, Math.abs(before) - lost), before);
    return flushed(
        s.voltageKept[i & s.spread] * left + s.voltageGain[i & s.spread] * current + s.drift[i]);
  }

  /** Flushes the subnormal numbers that a leak ends in, which are very slow on some processors. */
  static float flushed(float value) {
    return Math.abs(value) < Float.MIN_NORMAL ? 0 : value;
  }
}
