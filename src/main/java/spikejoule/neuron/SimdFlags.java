package spikejoule.neuron;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import spikejoule.support.SimdLanes;

/**
 * The constants of the vector integrators.
 *
 * <p>Java 17 is slow to turn a mask into bits, so each lane takes its own bits of a block's flags,
 * and one reduction joins them. The integrators repeat those lines on purpose: a shared method
 * might not be inlined, and a vector that crosses such a call is allocated on the heap.
 */
final class SimdFlags {
  static final VectorSpecies<Float> LANES = SimdLanes.FLOATS;
  static final VectorSpecies<Integer> INTS = LANES.withLanes(int.class);

  static final int EMPTY_BITS = Float.floatToRawIntBits(SynapticInput.NONE);

  // Each lane's bit in a field of the flags.
  static final IntVector DRIVEN = laneBits(StepFlags.DRIVEN);
  static final FloatVector CANDIDATE = laneBits(StepFlags.CANDIDATE).reinterpretAsFloats();
  static final IntVector CHANGED = laneBits(StepFlags.CHANGED);
  static final IntVector NON_ZERO = laneBits(StepFlags.NON_ZERO);

  private SimdFlags() {}

  private static IntVector laneBits(int field) {
    int[] bits = new int[INTS.length()];
    Arrays.setAll(bits, lane -> 1 << (field + lane));
    return IntVector.fromArray(INTS, bits, 0);
  }
}
