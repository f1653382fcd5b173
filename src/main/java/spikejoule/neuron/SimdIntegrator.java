package spikejoule.neuron;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;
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

/**
 * The plain {@link Integrator} on the Vector API, with the same bits, for a state that is not
 * uniform and has no linear leak.
 */
public final class SimdIntegrator implements Integrator {
  @Override
  public void integrate(LeakyState s, float[] input) {
    FloatVector empty = FloatVector.broadcast(LANES, SynapticInput.NONE);
    IntVector zero = IntVector.zero(INTS);
    FloatVector none = FloatVector.zero(LANES);
    for (int word = 0; word < s.flags.active.length; word++) {
      for (long left = s.flags.active[word]; left != 0; left &= left - 1) {
        int first = StepFlags.first(word, left);

        int found = 0;
        for (int lane = 0; lane < BLOCK; lane += LANES.length()) {
          int i = first + lane;
          int k = i & s.spread;
          FloatVector in = FloatVector.fromArray(LANES, input, i);
          FloatVector bias = FloatVector.fromArray(LANES, s.bias, i);
          IntVector bits =
              FloatVector.fromArray(LANES, s.currentKept, k)
                  .mul(FloatVector.fromArray(LANES, s.current, i))
                  .add(FloatVector.fromArray(LANES, s.currentGain, k).mul(in.add(bias)))
                  .reinterpretAsInts();
          FloatVector x =
              bits.blend(zero, bits.and(EXPONENT).compare(EQ, zero)).reinterpretAsFloats();
          x.intoArray(s.current, i);
          FloatVector before = FloatVector.fromArray(LANES, s.voltage, i);
          before.intoArray(s.before, i);
          bits =
              FloatVector.fromArray(LANES, s.voltageKept, k)
                  .mul(before)
                  .add(FloatVector.fromArray(LANES, s.voltageGain, k).mul(x))
                  .add(FloatVector.fromArray(LANES, s.drift, i))
                  .reinterpretAsInts();
          FloatVector v =
              bits.blend(zero, bits.and(EXPONENT).compare(EQ, zero)).reinterpretAsFloats();
          FloatVector floor = FloatVector.fromArray(LANES, s.floor, k);
          v = v.blend(floor, v.compare(LT, floor));
          v.intoArray(s.voltage, i);
          empty.intoArray(input, i);
          FloatVector trigger = FloatVector.fromArray(LANES, s.trigger, k);
          FloatVector candidate =
              none.blend(CANDIDATE, v.compare(GT, trigger))
                  .blend(CANDIDATE, before.compare(GT, trigger));
          IntVector flags =
              DRIVEN
                  .blend(
                      zero,
                      in.reinterpretAsInts()
                          .lanewise(XOR, EMPTY_BITS)
                          .or(bias.reinterpretAsInts())
                          .compare(EQ, zero))
                  .or(candidate.reinterpretAsInts())
                  .or(
                      CHANGED.blend(
                          zero, v.reinterpretAsInts().compare(EQ, before.reinterpretAsInts())))
                  .or(NON_ZERO.blend(zero, v.reinterpretAsInts().compare(EQ, zero)));
          found |= flags.reduceLanes(OR) << lane;
        }
        s.flags.ofBlock[first / BLOCK] = found;
      }
    }
  }
}
