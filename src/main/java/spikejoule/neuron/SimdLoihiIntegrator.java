package spikejoule.neuron;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;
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
 * Runs the plain {@link LoihiIntegrator} on the Vector API, and gives the same bits.
 *
 * <p>Java 17 has no quick vector conversion between floats and ints, so the integers stay in floats
 * and every operation on them is exact. Adding and subtracting 1.5 x 2^(23 + n) rounds a float to a
 * multiple of 2^n. Each pass is a method of its own, to stay within what the JIT will inline, and
 * repeats lines of {@link SimdIntegrator} for the reason that {@link SimdFlags} gives.
 */
public final class SimdLoihiIntegrator implements Integrator {
  private static final float LIMIT = LoihiBitWidths.STATE_LIMIT;
  private static final float TO_1 = 0x1.8p23f;
  private static final float TO_4096 = 0x1.8p35f;
  private static final float TO_2_18 = 0x1.8p41f;

  @Override
  public void integrate(LeakyState s, float[] input) {

    for (int word = 0; word < s.flags.active.length; word++) {
      for (long left = s.flags.active[word]; left != 0; ) {
        // Adding the lowest bit clears the lowest run of active blocks.
        long rest = left & (left + Long.lowestOneBit(left));
        int from = StepFlags.first(word, left);
        integrate(s, input, from, from + BLOCK * Long.bitCount(left ^ rest));
        left = rest;
      }
    }
  }

  private static void integrate(LeakyState s, float[] input, int from, int to) {
    decay(s, s.current, s.currentKept, from, to);
    decay(s, s.voltage, s.voltageKept, from, to);
    if (s.scaled || (s.fineInput && hasFractions(s, input, from, to))) {
      addFine(s, input, from, to);
    } else {
      add(s, input, from, to);
    }
    flag(s, input, from, to);
  }

  /**
   * Leaves the undecayed states in {@code s.before}. The product of 23 and 12 bits does not fit a
   * float, so the size is split into a multiple of 4096, whose product is whole, and a remainder,
   * whose product is exact and is rounded down.
   */
  private static void decay(LeakyState s, float[] states, float[] kepts, int from, int to) {
    for (int i = from; i < to; i += LANES.length()) {
      FloatVector state = FloatVector.fromArray(LANES, states, i);
      state.intoArray(s.before, i);
      FloatVector kept = FloatVector.fromArray(LANES, kepts, i & s.spread);
      FloatVector size = state.abs();
      FloatVector high = size.add(TO_4096).sub(TO_4096);
      FloatVector low = size.sub(high).mul(kept).sub(0.5f - 0x1p-13f).add(TO_1).sub(TO_1);
      high.mul(kept)
          .add(low)
          .reinterpretAsInts()
          .or(state.reinterpretAsInts().and(Integer.MIN_VALUE))
          .reinterpretAsFloats()
          .add(0f)
          .intoArray(states, i);
    }
  }

  /** True if any input is not a whole number, and perhaps if one is 2^22 or more. */
  private static boolean hasFractions(LeakyState s, float[] input, int from, int to) {
    IntVector fractions = IntVector.zero(INTS);
    for (int i = from; i < to; i += LANES.length()) {
      FloatVector size =
          FloatVector.fromArray(LANES, input, i).add(FloatVector.fromArray(LANES, s.bias, i)).abs();
      fractions = fractions.or(size.add(TO_1).sub(TO_1).sub(size).reinterpretAsInts());
    }
    return fractions.compare(NE, 0).anyTrue();
  }

  private static void addFine(LeakyState s, float[] input, int from, int to) {
    for (int i = from; i < to; i++) {
      s.voltage[i] =
          (float) LoihiIntegrator.add(s, i, input[i], (long) s.current[i], (long) s.voltage[i]);
    }
  }

  /** The current wraps at 2^24, so only the input's remainder by 2^18 matters. */
  private static void add(LeakyState s, float[] input, int from, int to) {
    IntVector overflows = IntVector.zero(INTS);
    for (int i = from; i < to; i += LANES.length()) {
      FloatVector sum =
          FloatVector.fromArray(LANES, input, i).add(FloatVector.fromArray(LANES, s.bias, i));
      FloatVector whole = sum.add(TO_2_18).sub(TO_2_18);
      FloatVector rest = sum.sub(whole).add(TO_1).sub(TO_1).mul(LoihiBitWidths.WEIGHT_UNIT);
      FloatVector raw = FloatVector.fromArray(LANES, s.current, i).add(rest);
      FloatVector current =
          raw.blend(raw.sub(2 * LIMIT), raw.compare(GT, LIMIT))
              .blend(raw.add(2 * LIMIT), raw.compare(LE, -LIMIT));
      current.intoArray(s.current, i);
      FloatVector free =
          FloatVector.fromArray(LANES, s.voltage, i)
              .add(current)
              .add(FloatVector.fromArray(LANES, s.drift, i));
      FloatVector v =
          free.blend(LIMIT - 1, free.compare(GT, LIMIT - 1))
              .blend(1 - LIMIT, free.compare(LT, 1 - LIMIT));
      v.intoArray(s.voltage, i);
      FloatVector lost =
          current.sub(raw).sub(whole.mul(LoihiBitWidths.WEIGHT_UNIT)).abs().add(v.sub(free).abs());
      overflows = overflows.add(lost.reinterpretAsInts().min(1));
    }
    s.overflows += overflows.reduceLanes(ADD);
  }

  /** Applies the floor, empties the input, and writes the flags as {@link SimdIntegrator} does. */
  private static void flag(LeakyState s, float[] input, int from, int to) {
    FloatVector empty = FloatVector.broadcast(LANES, SynapticInput.NONE);
    IntVector zero = IntVector.zero(INTS);
    FloatVector none = FloatVector.zero(LANES);
    for (int first = from; first != to; first += BLOCK) {

      int found = 0;
      for (int lane = 0; lane < BLOCK; lane += LANES.length()) {
        int i = first + lane;
        FloatVector floor = FloatVector.fromArray(LANES, s.floor, i & s.spread);
        FloatVector v = FloatVector.fromArray(LANES, s.voltage, i);
        v = v.blend(floor, v.compare(LT, floor));
        v.intoArray(s.voltage, i);
        FloatVector before = FloatVector.fromArray(LANES, s.before, i);
        FloatVector trigger = FloatVector.fromArray(LANES, s.trigger, i & s.spread);
        FloatVector in = FloatVector.fromArray(LANES, input, i);
        empty.intoArray(input, i);
        FloatVector bias =
            FloatVector.fromArray(LANES, s.bias, i)
                .abs()
                .add(FloatVector.fromArray(LANES, s.drift, i).abs());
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
