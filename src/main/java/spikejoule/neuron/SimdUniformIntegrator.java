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

/** {@link UniformIntegrator} on the Vector API, with the same bits. */
public final class SimdUniformIntegrator implements Integrator {
  @Override
  public void integrate(LeakyState s, float[] input) {
    if (s.blockCount == 0) {
      return;
    }
    FloatVector kept = FloatVector.broadcast(LANES, s.voltageKept[0]);
    FloatVector gain = FloatVector.broadcast(LANES, s.voltageGain[0]);
    FloatVector drift = FloatVector.broadcast(LANES, s.drift[0]);
    FloatVector floor = FloatVector.broadcast(LANES, s.floor[0]);
    FloatVector trigger = FloatVector.broadcast(LANES, s.trigger[0]);
    FloatVector resetAbove = FloatVector.broadcast(LANES, s.resetAbove);
    FloatVector reset = FloatVector.broadcast(LANES, s.reset[0]);
    FloatVector empty = FloatVector.broadcast(LANES, SynapticInput.NONE);
    IntVector zero = IntVector.zero(INTS);
    FloatVector none = FloatVector.zero(LANES);
    float[] biases = s.bias;
    float[] befores = s.before;
    float[] voltages = s.voltage;

    int[] blockFlags = s.flags.ofBlock;
    for (int word = 0; word < s.flags.active.length; word++) {
      for (long left = s.flags.active[word]; left != 0; left &= left - 1) {
        int first = StepFlags.first(word, left);

        int found = 0;
        for (int lane = 0; lane < BLOCK; lane += LANES.length()) {
          int i = first + lane;
          FloatVector in = FloatVector.fromArray(LANES, input, i);
          FloatVector bias = FloatVector.fromArray(LANES, biases, i);
          FloatVector before = FloatVector.fromArray(LANES, voltages, i);
          before.intoArray(befores, i);
          IntVector bits =
              kept.mul(before).add(gain.mul(in.add(bias))).add(drift).reinterpretAsInts();
          FloatVector v =
              bits.blend(zero, bits.and(EXPONENT).compare(EQ, zero)).reinterpretAsFloats();
          v = v.blend(floor, v.compare(LT, floor));
          FloatVector candidate =
              none.blend(CANDIDATE, v.compare(GT, trigger))
                  .blend(CANDIDATE, before.compare(GT, trigger));
          v = v.blend(reset, v.compare(GT, resetAbove));
          v.intoArray(voltages, i);
          empty.intoArray(input, i);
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
        blockFlags[first / BLOCK] = found;
      }
    }
  }
}
