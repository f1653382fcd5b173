package spikejoule.neuron;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Integrator#PLAIN} on the Vector API: the same operations in the same order, so the same
 * bits. The loops call nothing of ours, because a vector that crosses a call is allocated.
 */
public final class SimdIntegrator implements Integrator {
  private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = LANES.withLanes(int.class);
  private static final FloatVector ZERO = FloatVector.zero(LANES);
  private static final FloatVector TINY = FloatVector.broadcast(LANES, Float.MIN_NORMAL);
  private static final FloatVector EMPTY = FloatVector.broadcast(LANES, NeuronKernel.NO_INPUT);
  private static final IntVector EMPTY_BITS = IntVector.broadcast(INTS, Integer.MIN_VALUE);

  @Override
  public void integrate(LeakyState s, float[] input) {
    int end = LANES.loopBound(s.size);
    int blocks = s.uniform ? uniform(s, input, end) : general(s, input, end);
    for (int b = 0; b < blocks; b++) {
      listCandidates(s, s.blocks[b]);
    }
    if (end < s.size) {
      Integrator.integrate(s, input, end);
    }
  }

  /** Returns how many blocks hold a candidate. */
  private static int uniform(LeakyState s, float[] input, int end) {
    FloatVector kept = ZERO.broadcast(s.voltageKept[0]);
    FloatVector gain = ZERO.broadcast(s.voltageGain[0]);
    FloatVector drift = ZERO.broadcast(s.drift[0]);
    FloatVector floor = ZERO.broadcast(s.floor[0]);
    FloatVector trigger = ZERO.broadcast(s.trigger[0]);
    float[] biases = s.bias;
    float[] befores = s.before;
    float[] voltages = s.voltage;
    int[] flagged = s.blocks;
    int blocks = 0;
    int updated = 0;
    int changed = 0;
    for (int i = 0; i < end; i += LANES.length()) {
      FloatVector in = FloatVector.fromArray(LANES, input, i);
      FloatVector bias = FloatVector.fromArray(LANES, biases, i);
      FloatVector before = FloatVector.fromArray(LANES, befores, i);
      FloatVector v = kept.mul(before).add(gain.mul(in.add(bias))).add(drift);
      v = v.blend(ZERO, v.abs().compare(LT, TINY));
      v = v.blend(floor, v.compare(LT, floor));
      v.intoArray(voltages, i);
      EMPTY.intoArray(input, i);
      VectorMask<Float> candidate = v.compare(GT, trigger).or(before.compare(GT, trigger));
      flagged[blocks] = i;
      blocks += -candidate.trueCount() >>> 31;
      FloatVector busy = before.abs().add(bias.abs()).blend(TINY, candidate);
      updated +=
          in.reinterpretAsInts()
              .lanewise(VectorOperators.XOR, EMPTY_BITS)
              .or(busy.reinterpretAsInts())
              .compare(NE, 0)
              .trueCount();
      changed += v.compare(NE, before).trueCount();
    }
    s.updated += updated;
    s.changed += changed;
    return blocks;
  }

  private static int general(LeakyState s, float[] input, int end) {
    int blocks = 0;
    int updated = 0;
    int changed = 0;
    for (int i = 0; i < end; i += LANES.length()) {
      FloatVector in = FloatVector.fromArray(LANES, input, i);
      FloatVector bias = FloatVector.fromArray(LANES, s.bias, i);
      FloatVector x =
          FloatVector.fromArray(LANES, s.currentKept, i)
              .mul(FloatVector.fromArray(LANES, s.current, i))
              .add(FloatVector.fromArray(LANES, s.currentGain, i).mul(in.add(bias)));
      x = x.blend(ZERO, x.abs().compare(LT, TINY));
      x.intoArray(s.current, i);
      FloatVector before = FloatVector.fromArray(LANES, s.before, i);
      FloatVector v =
          FloatVector.fromArray(LANES, s.voltageKept, i)
              .mul(before)
              .add(FloatVector.fromArray(LANES, s.voltageGain, i).mul(x))
              .add(FloatVector.fromArray(LANES, s.drift, i));
      v = v.blend(ZERO, v.abs().compare(LT, TINY));
      FloatVector floor = FloatVector.fromArray(LANES, s.floor, i);
      v = v.blend(floor, v.compare(LT, floor));
      v.intoArray(s.voltage, i);
      EMPTY.intoArray(input, i);
      FloatVector trigger = FloatVector.fromArray(LANES, s.trigger, i);
      VectorMask<Float> candidate = v.compare(GT, trigger).or(before.compare(GT, trigger));
      s.blocks[blocks] = i;
      blocks += -candidate.trueCount() >>> 31;
      FloatVector busy = before.abs().add(bias.abs()).blend(TINY, candidate);
      updated +=
          in.reinterpretAsInts()
              .lanewise(VectorOperators.XOR, EMPTY_BITS)
              .or(busy.reinterpretAsInts())
              .compare(NE, 0)
              .trueCount();
      changed += v.compare(NE, before).trueCount();
    }
    s.updated += updated;
    s.changed += changed;
    return blocks;
  }

  private static void listCandidates(LeakyState s, int block) {
    FloatVector trigger = FloatVector.fromArray(LANES, s.trigger, block);
    VectorMask<Float> candidate =
        FloatVector.fromArray(LANES, s.voltage, block)
            .compare(GT, trigger)
            .or(FloatVector.fromArray(LANES, s.before, block).compare(GT, trigger));
    int last = block + candidate.lastTrue();
    for (int i = block + candidate.firstTrue(); i < last; i++) {
      if (s.voltage[i] > s.trigger[i] || s.before[i] > s.trigger[i]) {
        s.candidates[s.candidateCount++] = i;
      }
    }
    s.candidates[s.candidateCount++] = last;
  }
}
