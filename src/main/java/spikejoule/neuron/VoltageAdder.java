package spikejoule.neuron;

import java.util.Arrays;
import spikejoule.support.KernelChoice;

/**
 * Adds one spike's weights straight to the voltages of a {@link LeakyState#passive} state, for as
 * long as a voltage does nothing but change within its bounds.
 */
interface VoltageAdder {
  KernelChoice<VoltageAdder> CHOICE =
      new KernelChoice<>(
          VoltageAdder.class, "SimdVoltageAdder", VoltageAdder::addPlainly, VoltageAdder::exercise);

  /** A voltage times its change is under this if it has not changed, or must be flushed to zero. */
  float TINY = 1e-30f;

  /**
   * Adds {@code row[i + shift]} to each neuron i in turn. It stops before the first that needs a
   * whole step, and returns where that is, or else {@code to}.
   */
  int add(LeakyState s, int from, int to, float[] row, int shift);

  static int addPlainly(LeakyState s, int from, int to, float[] row, int shift) {
    float[] voltage = s.voltage;
    float gain = s.voltageGain[0];
    float trigger = s.trigger[0];
    float floor = s.floor[0];
    for (int i = from; i != to; i++) {
      float old = voltage[i];
      float v = old + gain * row[i + shift];
      if (!(v <= trigger && old <= trigger && v > floor && Math.abs(v * (v - old)) > TINY)) {
        return i;
      }
      voltage[i] = v;
    }
    return to;
  }

  private static KernelChoice.Exercise<VoltageAdder> exercise() {
    LeakyState state =
        IntegratorExercise.state(LeakyModel.Arithmetic.FLOAT, LeakyModel.Term.THRESHOLD, 64);
    float[] row = new float[state.size];
    Arrays.fill(row, 1, row.length, 0.25f);
    return (adder, idle) -> {
      adder.add(state, 0, idle ? 0 : row.length, row, 0);
      if (!idle) {
        Arrays.fill(state.voltage, 0);
        adder.add(state, 1, row.length, row, 0);
      }
    };
  }
}
