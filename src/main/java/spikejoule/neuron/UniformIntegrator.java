package spikejoule.neuron;

import spikejoule.support.KernelChoice;

/**
 * Integrates a {@link LeakyState#uniform} state without a linear leak, whose coefficients fit in
 * registers.
 */
final class UniformIntegrator implements Integrator {
  static final KernelChoice<Integrator> CHOICE =
      new KernelChoice<>(
          Integrator.class,
          "SimdUniformIntegrator",
          new UniformIntegrator(),
          () ->
              new IntegratorExercise(LeakyModel.Arithmetic.FLOAT, LeakyModel.Term.VOLTAGE_KEPT)
                  .withEmptyCalls());

  /** The choice for neurons that {@link LeakyState#onlySum} their input. */
  static final KernelChoice<Integrator> SUM_CHOICE =
      new KernelChoice<>(
          Integrator.class,
          "SimdSumIntegrator",
          CHOICE.plain(),
          () -> new IntegratorExercise(LeakyModel.Arithmetic.FLOAT, LeakyModel.Term.THRESHOLD));

  @Override
  public void integrate(LeakyState s, float[] input) {
    for (int word = 0; word < s.flags.active.length; word++) {
      for (long left = s.flags.active[word]; left != 0; left &= left - 1) {
        int first = StepFlags.first(word, left);
        s.flags.ofBlock[first / SynapticInput.BLOCK] = stepBlock(s, input, first);
      }
    }
  }

  private static int stepBlock(LeakyState s, float[] input, int first) {
    float kept = s.voltageKept[0];
    float gain = s.voltageGain[0];
    float drift = s.drift[0];
    float floor = s.floor[0];
    float trigger = s.trigger[0];
    int flags = 0;
    for (int i = first + SynapticInput.BLOCK - 1; i >= first; i--) {
      float before = s.voltage[i];
      int sum = Float.floatToRawIntBits(kept * before + gain * (input[i] + s.bias[i]) + drift);
      float v = Float.intBitsToFloat(sum & -(sum & EXPONENT) >> 31);
      v = v < floor ? floor : v;
      int candidate = LeakyState.exceeds(v, trigger) | LeakyState.exceeds(before, trigger);
      v = v > s.resetAbove ? s.reset[0] : v;
      flags =
          flags << 1
              | (LeakyState.differs(input[i], SynapticInput.NONE)
                      | LeakyState.differs(s.bias[i], 0))
                  << StepFlags.DRIVEN
              | candidate << StepFlags.CANDIDATE
              | LeakyState.differs(v, before) << StepFlags.CHANGED
              | LeakyState.differs(v, 0) << StepFlags.NON_ZERO;
      s.before[i] = before;
      s.voltage[i] = v;
      input[i] = SynapticInput.NONE;
    }
    return flags;
  }
}
