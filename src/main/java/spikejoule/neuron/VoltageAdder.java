package spikejoule.neuron;

import java.util.Arrays;
import java.util.function.Consumer;
import spikejoule.support.EmptyCalls;
import spikejoule.support.KernelChoice;

/**
 * Adds one spike's weights straight to the voltages of a {@link LeakyState#passive} state, as far
 * as the first that may fire.
 */
interface VoltageAdder {
  KernelChoice<VoltageAdder> CHOICE =
      new KernelChoice<>(
          VoltageAdder.class, "SimdVoltageAdder", VoltageAdder::addPlainly, VoltageAdder::exercise);

  /**
   * Adds {@code row[i + shift]} to each neuron i in turn, and adds those that change to the state's
   * count. It stops before the first that may fire, and returns where that is, or else {@code to}.
   */
  int add(LeakyState s, int from, int to, float[] row, int shift);

  static int addPlainly(LeakyState s, int from, int to, float[] row, int shift) {
    float[] voltage = s.voltage;
    float gain = s.voltageGain[0];
    float trigger = s.trigger[0];
    float floor = s.floor[0];
    int changes = 0;
    int i = from;
    for (; i != to; i++) {
      float old = voltage[i];
      float unfloored = Integrator.flushed(old + gain * row[i + shift]);
      if (unfloored > trigger || old > trigger) {
        break;
      }
      voltage[i] = unfloored < floor ? floor : unfloored;
      changes += LeakyState.differs(voltage[i], old);
    }
    s.changed += changes;
    return i;
  }

  private static Consumer<VoltageAdder> exercise() {
    LeakyState state =
        IntegratorExercise.state(LeakyModel.Arithmetic.FLOAT, LeakyModel.Term.THRESHOLD, 32);
    float[] row = new float[state.size];
    Arrays.fill(row, 0.125f);
    row[0] = 1;
    EmptyCalls empties = new EmptyCalls();
    return adder -> {
      Arrays.fill(state.voltage, 0);
      adder.add(state, 0, row.length, row, 0);
      adder.add(state, 1, row.length, row, 0);
      for (int empty = empties.afterRealCall(); empty > 0; empty--) {
        adder.add(state, 0, 0, row, 0);
      }
      adder.add(state, row.length - SynapticInput.BLOCK, row.length, row, 0);
    };
  }
}
