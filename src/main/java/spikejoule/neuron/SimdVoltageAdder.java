package spikejoule.neuron;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import spikejoule.support.SimdLanes;

/** The plain {@link VoltageAdder} on the Vector API, with the same bits. */
public final class SimdVoltageAdder implements VoltageAdder {
  private static final VectorSpecies<Float> LANES = SimdLanes.FLOATS;

  @Override
  public int add(LeakyState s, int from, int to, float[] row, int shift) {
    int i = addVectors(s, from, to, row, shift);
    return i == to ? to : VoltageAdder.addPlainly(s, i, to, row, shift);
  }

  /** Stops before a vector that is not full, or has a neuron that needs a whole step. */
  private static int addVectors(LeakyState s, int from, int to, float[] row, int shift) {
    if (to - from < LANES.length()) {
      return from;
    }
    FloatVector gain = FloatVector.broadcast(LANES, s.voltageGain[0]);
    FloatVector trigger = FloatVector.broadcast(LANES, s.trigger[0]);
    FloatVector floor = FloatVector.broadcast(LANES, s.floor[0]);
    FloatVector tiny = FloatVector.broadcast(LANES, TINY);
    int i = from;
    for (int end = to - (to - from) % LANES.length(); i != end; i += LANES.length()) {
      FloatVector old = FloatVector.fromArray(LANES, s.voltage, i);
      FloatVector v = old.add(gain.mul(FloatVector.fromArray(LANES, row, i + shift)));
      if (!v.compare(LE, trigger)
          .and(old.compare(LE, trigger))
          .and(v.compare(GT, floor))
          .and(v.mul(v.sub(old)).abs().compare(GT, tiny))
          .allTrue()) {
        break;
      }
      v.intoArray(s.voltage, i);
    }
    return i;
  }
}
