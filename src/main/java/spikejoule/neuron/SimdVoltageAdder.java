package spikejoule.neuron;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static spikejoule.neuron.SimdFlags.INTS;
import static spikejoule.neuron.SimdFlags.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The plain {@link VoltageAdder} on the Vector API, with the same bits. */
public final class SimdVoltageAdder implements VoltageAdder {

  @Override
  public int add(LeakyState s, int from, int to, float[] row, int shift) {
    int i = addVectors(s, from, to, row, shift);
    return i == to ? to : VoltageAdder.addPlainly(s, i, to, row, shift);
  }

  /** Stops before a vector that is not full, or has a neuron that may fire. */
  private static int addVectors(LeakyState s, int from, int to, float[] row, int shift) {

    if (to - from < LANES.length()) {
      return from;
    }
    FloatVector gain = FloatVector.broadcast(LANES, s.voltageGain[0]);
    FloatVector trigger = FloatVector.broadcast(LANES, s.trigger[0]);
    FloatVector floor = FloatVector.broadcast(LANES, s.floor[0]);
    IntVector zero = IntVector.zero(INTS);
    int unchanged = 0;
    int i = from;
    for (int end = to - (to - from) % LANES.length(); i != end; i += LANES.length()) {
      FloatVector old = FloatVector.fromArray(LANES, s.voltage, i);
      IntVector bits =
          old.add(gain.mul(FloatVector.fromArray(LANES, row, i + shift))).reinterpretAsInts();
      FloatVector v =
          bits.blend(zero, bits.and(Integrator.EXPONENT).compare(EQ, zero)).reinterpretAsFloats();
      if (v.compare(GT, trigger).or(old.compare(GT, trigger)).anyTrue()) {
        break;
      }
      v = v.blend(floor, v.compare(LT, floor));
      v.intoArray(s.voltage, i);
      unchanged += v.reinterpretAsInts().compare(EQ, old.reinterpretAsInts()).trueCount();
    }
    s.changed += i - from - unchanged;
    return i;
  }
}
