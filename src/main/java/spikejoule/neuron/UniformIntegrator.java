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
          () -> new IntegratorExercise(LeakyModel.Arithmetic.FLOAT, LeakyModel.Term.VOLTAGE_KEPT));

  @Override
  public void integrate(LeakyState s, float[] input) {
    for (int b = 0; b < s.blockCount; b++) {
      s.flags[b] = stepBlock(s, input, s.blocks[b]);
    }
  }

  /** It works on the bits, so that it has no branch that could be mispredicted. */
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
      flags =
          flags << 1
              | (LeakyState.differs(input[i], SynapticInput.NONE)
                      | LeakyState.differs(s.bias[i], 0))
                  << LeakyState.DRIVEN
              | (Float.floatToRawIntBits(trigger - v) | Float.floatToRawIntBits(trigger - before))
                  >>> 31
                  << LeakyState.CANDIDATE
              | LeakyState.differs(v, before) << LeakyState.CHANGED
              | LeakyState.differs(v, 0) << LeakyState.NON_ZERO;
      s.before[i] = before;
      s.voltage[i] = v;
      input[i] = SynapticInput.NONE;
    }
    return flags;
  }
}
