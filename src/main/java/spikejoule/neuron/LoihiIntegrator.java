package spikejoule.neuron;

import static spikejoule.neuron.LoihiBitWidths.DECAY_ONE;
import static spikejoule.neuron.LoihiBitWidths.STATE_LIMIT;
import static spikejoule.neuron.LoihiBitWidths.WEIGHT_UNIT;

import spikejoule.support.KernelChoice;

/**
 * The linear part of a step in Loihi's integers. Every value is under 2^24, so the state's floats
 * hold it exactly, and the firing rule is shared with the floating-point models.
 */
final class LoihiIntegrator {
  static final KernelChoice<Integrator> CHOICE =
      new KernelChoice<>(
          Integrator.class,
          "SimdLoihiIntegrator",
          LoihiIntegrator::stepBlocks,
          () ->
              new IntegratorExercise(
                  LeakyModel.Arithmetic.LOIHI,
                  LeakyModel.Term.VOLTAGE_KEPT,
                  LeakyModel.Term.FINE_INPUT));

  private LoihiIntegrator() {}

  /** The plain kernel. The vector version must give the same bits. */
  private static void stepBlocks(LeakyState s, float[] input) {
    for (int word = 0; word < s.flags.active.length; word++) {
      for (long left = s.flags.active[word]; left != 0; left &= left - 1) {
        int first = StepFlags.first(word, left);
        int flags = 0;
        for (int i = first; i < first + SynapticInput.BLOCK; i++) {
          flags |= step(s, i, input[i]) << (i - first);
          input[i] = SynapticInput.NONE;
        }
        s.flags.ofBlock[first / SynapticInput.BLOCK] = flags;
      }
    }
  }

  /** Steps one neuron, and returns what {@link LeakyState#commit} does. */
  static int step(LeakyState s, int i, float input) {
    long voltage =
        add(
            s,
            i,
            input,
            decay(s.current[i], s.currentKept[i & s.spread]),
            decay(s.voltage[i], s.voltageKept[i & s.spread]));
    return s.commit(i, (float) voltage, s.drift[i] != 0, input);
  }

  /** Adds the input to a decayed current, stores that, and returns the new voltage. */
  static long add(LeakyState s, int i, float input, long currentLeft, long voltageLeft) {
    float x = input + s.bias[i];
    long sum =
        currentLeft + (s.fineInput ? (long) (WEIGHT_UNIT * x) : WEIGHT_UNIT * (long) Math.rint(x));
    long current = STATE_LIMIT - Math.floorMod(STATE_LIMIT - sum, 2L * STATE_LIMIT);
    long unclamped = voltageLeft + rise(s, i, current);
    long voltage = Math.max(1 - STATE_LIMIT, Math.min(STATE_LIMIT - 1, unclamped));
    s.overflows += current != sum || voltage != unclamped ? 1 : 0;
    s.current[i] = (float) current;
    return voltage;
  }

  /** What a current and the bias add to the voltage. */
  private static long rise(LeakyState s, int i, long current) {
    long sum = current + (long) s.drift[i];
    return s.scaled ? (long) ((double) sum * s.voltageGain[i & s.spread]) : sum;
  }

  /** As {@link Integrator#staysUnder}, but false with any bias, which could wrap the current. */
  static boolean staysUnder(LeakyState s, int i) {
    long highest = (long) Math.min(Math.floor(s.trigger[i & s.spread]), STATE_LIMIT);
    long current = Math.max(0, decay(s.current[i], s.currentKept[i & s.spread]));
    return s.bias[i] == 0
        && decay((float) highest, s.voltageKept[i & s.spread]) + rise(s, i, current) <= highest;
  }

  /** Division truncates towards zero, as the chip does. */
  private static long decay(float state, float kept) {
    return ((long) state) * (long) (kept * DECAY_ONE) / DECAY_ONE;
  }
}
