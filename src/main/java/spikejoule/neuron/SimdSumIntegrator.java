package spikejoule.neuron;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.OR;
import static spikejoule.neuron.SimdFlags.CANDIDATE;
import static spikejoule.neuron.SimdFlags.CHANGED;
import static spikejoule.neuron.SimdFlags.DRIVEN;
import static spikejoule.neuron.SimdFlags.EMPTY_BITS;
import static spikejoule.neuron.SimdFlags.INTS;
import static spikejoule.neuron.SimdFlags.LANES;
import static spikejoule.neuron.SimdFlags.NON_ZERO;
import static spikejoule.neuron.SynapticInput.BLOCK;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/**
 * {@link UniformIntegrator} on the Vector API, for neurons that {@link LeakyState#onlySum only sum}
 * their input. It leaves out the terms that change nothing, and does not write {@link
 * LeakyState#before}, which such neurons never need.
 */
public final class SimdSumIntegrator implements Integrator {
  @Override
  public void integrate(LeakyState s, float[] input) {
    FloatVector trigger = FloatVector.broadcast(LANES, s.trigger[0]);
    FloatVector reset = FloatVector.broadcast(LANES, s.reset[0]);
    FloatVector empty = FloatVector.broadcast(LANES, SynapticInput.NONE);
    FloatVector none = FloatVector.zero(LANES);
    IntVector zero = IntVector.zero(INTS);
    float[] voltages = s.voltage;
    int[] blockFlags = s.flags.ofBlock;
    for (int word = 0; word < s.flags.active.length; word++) {
      for (long left = s.flags.active[word]; left != 0; left &= left - 1) {
        int first = StepFlags.first(word, left);
        int found = 0;
        for (int lane = 0; lane < BLOCK; lane += LANES.length()) {
          int i = first + lane;
          FloatVector in = FloatVector.fromArray(LANES, input, i);
          FloatVector before = FloatVector.fromArray(LANES, voltages, i);
          IntVector bits = before.add(in).reinterpretAsInts();
          FloatVector v =
              bits.blend(zero, bits.and(EXPONENT).compare(EQ, zero)).reinterpretAsFloats();
          VectorMask<Float> fires = v.compare(GT, trigger);
          v = v.blend(reset, fires);
          v.intoArray(voltages, i);
          empty.intoArray(input, i);
          IntVector flags =
              DRIVEN
                  .blend(zero, in.reinterpretAsInts().compare(EQ, EMPTY_BITS))
                  .or(none.blend(CANDIDATE, fires).reinterpretAsInts())
                  .or(
                      CHANGED
                          .blend(
                              zero, v.reinterpretAsInts().compare(EQ, before.reinterpretAsInts()))
                          .or(NON_ZERO.blend(zero, v.reinterpretAsInts().compare(EQ, zero))));
          found |= flags.reduceLanes(OR) << lane;
        }
        blockFlags[first / BLOCK] = found;
      }
    }
  }
}
