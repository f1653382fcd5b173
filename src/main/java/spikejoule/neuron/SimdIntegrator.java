package spikejoule.neuron;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import spikejoule.support.SimdLanes;

/**
 * Runs {@link Integrator#PLAIN} on the Vector API, and gives the same bits.
 *
 * <p>Masks are slow in Java 17, so most tests are done on the bits: {@code a > b} is the sign of
 * {@code b - a}, and {@code u != 0} is the sign of {@code u | -u}. The inner loops repeat lines on
 * purpose, here and in {@link SimdLoihiIntegrator}. A shared method might not be inlined, and a
 * vector that crosses such a call is allocated on the heap.
 */
public final class SimdIntegrator implements Integrator {
  private static final VectorSpecies<Float> LANES = SimdLanes.FLOATS;
  private static final VectorSpecies<Integer> INTS = LANES.withLanes(int.class);
  private static final int EXPONENT = 0x7F800000;
  private static final int EMPTY_BITS = Float.floatToRawIntBits(SynapticInput.NONE);

  @Override
  public void integrate(LeakyState s, float[] input) {
    int end = LANES.loopBound(s.size);
    int flagged = s.uniform ? uniform(s, input, list(s, end)) : general(s, input, end);
    for (int b = 0; b < flagged; b++) {
      listCandidates(s, s.blocks[b]);
    }
    if (end < s.size) {
      Integrator.integrate(s, input, end);
    }
  }

  /** Lists the vector-sized blocks of the active stretches, and returns how many there are. */
  private static int list(LeakyState s, int end) {
    int stretch = SynapticInput.stretch(s.size);
    int listed = 0;
    for (long active = s.active; active != 0; active &= active - 1) {
      int from = Long.numberOfTrailingZeros(active) * stretch;
      for (int i = from, to = Math.min(from + stretch, end); i < to; i += LANES.length()) {
        s.blocks[listed++] = i;
      }
    }
    return listed;
  }

  /** Steps the listed blocks, and leaves in the list those that hold a candidate. */
  private static int uniform(LeakyState s, float[] input, int listed) {
    FloatVector kept = FloatVector.broadcast(LANES, s.voltageKept[0]);
    FloatVector gain = FloatVector.broadcast(LANES, s.voltageGain[0]);
    FloatVector drift = FloatVector.broadcast(LANES, s.drift[0]);
    FloatVector floor = FloatVector.broadcast(LANES, s.floor[0]);
    FloatVector trigger = FloatVector.broadcast(LANES, s.trigger[0]);
    FloatVector empty = FloatVector.broadcast(LANES, SynapticInput.NONE);
    float[] biases = s.bias;
    float[] befores = s.before;
    float[] voltages = s.voltage;
    int[] blocks = s.blocks;
    int flagged = 0;
    IntVector started = IntVector.zero(INTS);
    IntVector nonZero = started;
    IntVector changed = started;
    for (int b = 0; b < listed; b++) {
      int i = blocks[b];
      FloatVector in = FloatVector.fromArray(LANES, input, i);
      FloatVector bias = FloatVector.fromArray(LANES, biases, i);
      FloatVector before = FloatVector.fromArray(LANES, voltages, i);
      before.intoArray(befores, i);
      IntVector bits = kept.mul(before).add(gain.mul(in.add(bias))).add(drift).reinterpretAsInts();
      FloatVector v = bits.and(bits.and(EXPONENT).neg().lanewise(ASHR, 31)).reinterpretAsFloats();
      v = v.blend(floor, v.compare(LT, floor));
      v.intoArray(voltages, i);
      empty.intoArray(input, i);
      IntVector candidate =
          trigger
              .sub(v)
              .reinterpretAsInts()
              .or(trigger.sub(before).reinterpretAsInts())
              .lanewise(LSHR, 31);
      blocks[flagged] = i;
      flagged += -candidate.compare(NE, 0).trueCount() >>> 31;
      IntVector busy =
          in.reinterpretAsInts()
              .lanewise(XOR, EMPTY_BITS)
              .or(before.reinterpretAsInts())
              .or(bias.reinterpretAsInts())
              .or(candidate);
      IntVector had = before.abs().reinterpretAsInts().min(1);
      started = started.add(busy.or(busy.neg()).lanewise(LSHR, 31).sub(had));
      nonZero = nonZero.add(v.abs().reinterpretAsInts().min(1).sub(had));
      IntVector differs = v.reinterpretAsInts().lanewise(XOR, before.reinterpretAsInts());
      changed = changed.add(differs.or(differs.neg()).lanewise(LSHR, 31));
    }
    s.updated += started.reduceLanes(ADD);
    s.nonZero += nonZero.reduceLanes(ADD);
    s.changed += changed.reduceLanes(ADD);
    return flagged;
  }

  /** Steps every block with its neurons' own coefficients, and lists those with a candidate. */
  private static int general(LeakyState s, float[] input, int end) {
    FloatVector empty = FloatVector.broadcast(LANES, SynapticInput.NONE);
    int flagged = 0;
    IntVector started = IntVector.zero(INTS);
    IntVector nonZero = started;
    IntVector changed = started;
    for (int i = 0; i < end; i += LANES.length()) {
      FloatVector in = FloatVector.fromArray(LANES, input, i);
      FloatVector bias = FloatVector.fromArray(LANES, s.bias, i);
      IntVector bits =
          FloatVector.fromArray(LANES, s.currentKept, i)
              .mul(FloatVector.fromArray(LANES, s.current, i))
              .add(FloatVector.fromArray(LANES, s.currentGain, i).mul(in.add(bias)))
              .reinterpretAsInts();
      FloatVector x = bits.and(bits.and(EXPONENT).neg().lanewise(ASHR, 31)).reinterpretAsFloats();
      x.intoArray(s.current, i);
      FloatVector before = FloatVector.fromArray(LANES, s.voltage, i);
      before.intoArray(s.before, i);
      bits =
          FloatVector.fromArray(LANES, s.voltageKept, i)
              .mul(before)
              .add(FloatVector.fromArray(LANES, s.voltageGain, i).mul(x))
              .add(FloatVector.fromArray(LANES, s.drift, i))
              .reinterpretAsInts();
      FloatVector v = bits.and(bits.and(EXPONENT).neg().lanewise(ASHR, 31)).reinterpretAsFloats();
      FloatVector floor = FloatVector.fromArray(LANES, s.floor, i);
      v = v.blend(floor, v.compare(LT, floor));
      v.intoArray(s.voltage, i);
      empty.intoArray(input, i);
      FloatVector trigger = FloatVector.fromArray(LANES, s.trigger, i);
      IntVector candidate =
          trigger
              .sub(v)
              .reinterpretAsInts()
              .or(trigger.sub(before).reinterpretAsInts())
              .lanewise(LSHR, 31);
      s.blocks[flagged] = i;
      flagged += -candidate.compare(NE, 0).trueCount() >>> 31;
      IntVector busy =
          in.reinterpretAsInts()
              .lanewise(XOR, EMPTY_BITS)
              .or(before.reinterpretAsInts())
              .or(bias.reinterpretAsInts())
              .or(candidate);
      IntVector had = before.abs().reinterpretAsInts().min(1);
      started = started.add(busy.or(busy.neg()).lanewise(LSHR, 31).sub(had));
      nonZero = nonZero.add(v.abs().reinterpretAsInts().min(1).sub(had));
      IntVector differs = v.reinterpretAsInts().lanewise(XOR, before.reinterpretAsInts());
      changed = changed.add(differs.or(differs.neg()).lanewise(LSHR, 31));
    }
    s.updated += started.reduceLanes(ADD);
    s.nonZero += nonZero.reduceLanes(ADD);
    s.changed += changed.reduceLanes(ADD);
    return flagged;
  }

  /** Lists a block's candidates. It has no branches, which would mostly be mispredicted. */
  static void listCandidates(LeakyState s, int block) {
    int count = s.candidateCount;
    float[] triggers = s.trigger;
    for (int lane = 0; lane < LANES.length(); lane++) {
      int i = block + lane;
      s.candidates[count] = i;
      count +=
          (Float.floatToRawIntBits(triggers[i] - s.voltage[i])
                  | Float.floatToRawIntBits(triggers[i] - s.before[i]))
              >>> 31;
    }
    s.candidateCount = count;
  }
}
