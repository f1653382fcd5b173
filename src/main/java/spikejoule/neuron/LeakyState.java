package spikejoule.neuron;

import static spikejoule.neuron.SynapticInput.BLOCK;

import java.util.Arrays;
import java.util.List;
import spikejoule.neuron.LeakyModel.Term;

/**
 * The coefficients, state and counts of some neurons of a {@link LeakyModel}, which an {@link
 * Integrator} works on. Arrays are indexed by position among them, and hold whole blocks. Not
 * thread-safe.
 */
final class LeakyState {
  // The first bit of each field in a block's flags. A field has one bit for each neuron.

  /** The neuron has input or a bias. */
  static final int DRIVEN = 0;

  /** It is above its trigger before or after the step, so the firing rule must examine it. */
  static final int CANDIDATE = 8;

  static final int CHANGED = 16;
  static final int NON_ZERO = 24;

  private static final int FIELD = 0xFF;
  private static final int EACH_FIELD = 0x01010101;

  private static final List<Term> COEFFICIENTS =
      List.of(
          Term.CURRENT_KEPT,
          Term.CURRENT_GAIN,
          Term.VOLTAGE_KEPT,
          Term.VOLTAGE_LOST,
          Term.VOLTAGE_GAIN,
          Term.THRESHOLD,
          Term.RESET,
          Term.MOST_SPIKES);

  final int size;

  /**
   * Neuron i has the coefficients at {@code i & spread} in the ten arrays below. Where all have the
   * same, the arrays hold one block, which stays in the processor's cache.
   */
  final int spread;

  final float[] currentKept;
  final float[] currentGain;
  final float[] voltageKept;
  final float[] voltageLost;
  final float[] voltageGain;
  final float[] threshold;
  final float[] trigger;
  final float[] floor;
  final float[] reset;
  final float[] mostSpikes;

  /** Whether Loihi's arithmetic keeps the fractions of a weight that its state can hold. */
  final boolean fineInput;

  /** Whether Loihi's arithmetic has a gain other than 1 on some voltage. */
  final boolean scaled;

  /** Whether there is no synaptic current and all neurons have the first one's coefficients. */
  final boolean uniform;

  /** Whether the state is uniform, has no leak or drift, and does not fire at a voltage of 0. */
  final boolean passive;

  final float[] start;
  final float[] drift;
  final float[] current;
  float[] bias;

  /** The voltage at the start of the step; up to date in the listed blocks. */
  final float[] before;

  final float[] voltage;

  /** A bit for each voltage that is not zero. It is kept so that idle neurons cost no time. */
  final long[] nonZero;

  private final long[] startsNonZero;

  /** The first neuron of each block to step, in ascending order. */
  final int[] blocks;

  int blockCount;

  /** What the integrator found in each listed block. */
  final int[] flags;

  /** The neurons above their trigger before or after the step, in ascending order. */
  final int[] candidates;

  int candidateCount;

  /** Whether there is a bias, or the last step left a neuron above its trigger. */
  boolean needsFullStep;

  int changed;
  int overflows;

  LeakyState(LeakyModel model, int[] neurons) {
    size = neurons.length;
    boolean same = COEFFICIENTS.stream().allMatch(term -> model.isSame(term, neurons));
    spread = same ? BLOCK - 1 : -1;
    int[] distinct = same ? new int[BLOCK] : neurons;
    if (same) {
      Arrays.fill(distinct, neurons[0]);
    }
    currentKept = model.gather(Term.CURRENT_KEPT, distinct);
    currentGain = model.gather(Term.CURRENT_GAIN, distinct);
    voltageKept = model.gather(Term.VOLTAGE_KEPT, distinct);
    voltageLost = model.gather(Term.VOLTAGE_LOST, distinct);
    voltageGain = model.gather(Term.VOLTAGE_GAIN, distinct);
    threshold = model.gather(Term.THRESHOLD, distinct);
    reset = model.gather(Term.RESET, distinct);
    mostSpikes = model.gather(Term.MOST_SPIKES, distinct);
    drift = model.gather(Term.DRIFT, neurons);
    start = model.gather(Term.START, neurons);
    fineInput = model.term(Term.FINE_INPUT, neurons[0]) != 0;

    trigger = new float[threshold.length];
    floor = new float[threshold.length];
    FiringRule rule = model.rule();
    boolean whole = model.arithmetic() == LeakyModel.Arithmetic.LOIHI;
    boolean gains = false;
    for (int k = 0; k < distinct.length; k++) {
      trigger[k] = rule.trigger(threshold[k]);
      floor[k] =
          Double.isFinite(rule.floor())
              ? (float)
                      (whole ? Math.rint(rule.floor() * threshold[k]) : rule.floor() * threshold[k])
                  + 0f
              : Float.NEGATIVE_INFINITY;
      gains |= voltageGain[k] != 1;
    }
    nonZero = new long[(size + 63) / 64];
    startsNonZero = new long[nonZero.length];
    boolean startsOverFloor = true;
    for (int i = 0; i < size; i++) {
      startsOverFloor &= start[i] >= floor[i & spread];
      startsNonZero[i >> 6] |= (long) differs(start[i], 0) << i;
    }
    scaled = whole && gains;
    uniform =
        same && currentKept[0] == 0 && currentGain[0] == 1 && model.isSame(Term.DRIFT, neurons);
    passive =
        uniform
            && voltageKept[0] == 1
            && voltageLost[0] == 0
            && drift[0] == 0
            && trigger[0] >= 0
            && floor[0] <= 0
            && startsOverFloor;

    current = new float[start.length];
    bias = new float[start.length];
    before = new float[start.length];
    voltage = new float[start.length];
    candidates = new int[start.length];
    blocks = new int[start.length / BLOCK];
    flags = new int[blocks.length];
  }

  /** Returns to the state before a sample's first step. */
  void restart() {
    System.arraycopy(start, 0, voltage, 0, start.length);
    System.arraycopy(startsNonZero, 0, nonZero, 0, nonZero.length);
    Arrays.fill(current, 0);
    for (long bits : nonZero) {
      needsFullStep |= bits != 0;
    }
  }

  void listAllBlocks() {
    for (int b = 0; b < blocks.length; b++) {
      blocks[b] = b * BLOCK;
    }
    blockCount = blocks.length;
  }

  /**
   * Ends a neuron's integration at {@code unfloored}, and returns its flags as those of a block's
   * first neuron.
   *
   * @param driven whether something besides its input and bias makes the chip update it
   */
  int commit(int i, float unfloored, boolean driven, float input) {
    int k = i & spread;
    float old = voltage[i];
    float v = unfloored < floor[k] ? floor[k] : unfloored;
    before[i] = old;
    voltage[i] = v;
    return (differs(input, SynapticInput.NONE) | (driven || bias[i] != 0 ? 1 : 0)) << DRIVEN
        | (v > trigger[k] || old > trigger[k] ? 1 : 0) << CANDIDATE
        | differs(v, old) << CHANGED
        | differs(v, 0) << NON_ZERO;
  }

  /** Drops the flags of the places that pad the last block. */
  void maskPadding() {
    if (blockCount > 0 && blocks[blockCount - 1] + BLOCK > size) {
      flags[blockCount - 1] &= ((1 << (size % BLOCK)) - 1) * EACH_FIELD;
    }
  }

  /**
   * Takes in the flags of a step. It counts the changes, lists the candidates, and sets a bit in
   * {@code updates} for each neuron that the chip updates.
   */
  void takeFlags(long[] updates) {
    System.arraycopy(nonZero, 0, updates, 0, updates.length);
    int changes = 0;
    int flagged = 0;
    for (int b = 0, count = blockCount; b < count; b++) {
      int i = blocks[b];
      int found = flags[b];
      int above = field(found, CANDIDATE);
      updates[i >> 6] |= (long) (field(found, DRIVEN) | above) << i;
      nonZero[i >> 6] = nonZero[i >> 6] & ~((long) FIELD << i) | (long) field(found, NON_ZERO) << i;
      changes += Integer.bitCount(found & FIELD << CHANGED);
      // The lists shrink to the blocks with candidates. A branch would often be mispredicted.
      blocks[flagged] = i;
      flags[flagged] = above;
      flagged += -above >>> 31;
    }
    changed = changes;
    candidateCount = 0;
    for (int b = 0; b < flagged; b++) {
      listCandidates(blocks[b], flags[b]);
    }
  }

  /**
   * Takes in the flags of one spike's weights, which update only the neurons that they reach. Adds
   * the number of those in slice s to {@code counts[at + s]}. The bits of {@link #nonZero} are not
   * kept.
   */
  void takeFlagsOfReached(SliceMasks slices, int[] counts, int at) {
    changed = 0;
    candidateCount = 0;
    long reached = 0;
    for (int b = 0, count = blockCount; b < count; b++) {
      int i = blocks[b];
      int driven = field(flags[b], DRIVEN);
      int moved = field(flags[b], CHANGED);
      changed += Integer.bitCount(moved & driven);
      // The floor may have lifted a neighbour that started under it.
      for (int lanes = moved & ~driven; lanes != 0; lanes &= lanes - 1) {
        int other = i + Integer.numberOfTrailingZeros(lanes);
        voltage[other] = before[other];
      }
      listCandidates(i, field(flags[b], CANDIDATE) & driven);
      reached |= (long) driven << i;
      if (b + 1 == count || blocks[b + 1] >> 6 != i >> 6) {
        slices.count(i >> 6, reached, counts, at);
        reached = 0;
      }
    }
  }

  private void listCandidates(int block, int lanes) {
    for (int left = lanes; left != 0; left &= left - 1) {
      candidates[candidateCount++] = block + Integer.numberOfTrailingZeros(left);
    }
  }

  /** One field of a block's flags. */
  static int field(int flags, int first) {
    return flags >>> first & FIELD;
  }

  /** Moves a neuron from the voltage {@code old} to {@code v}, and corrects the counts. */
  void set(int i, float v, float old) {
    voltage[i] = v;
    nonZero[i >> 6] = nonZero[i >> 6] & ~(1L << i) | (long) differs(v, 0) << i;
    changed += differs(v, before[i]) - differs(old, before[i]);
  }

  /** 1 if the bits differ, and otherwise 0. */
  static int differs(float a, float b) {
    int bits = Float.floatToRawIntBits(a) ^ Float.floatToRawIntBits(b);
    return (bits | -bits) >>> 31;
  }

  /** Whether the step has left a neuron at its floor, of those with any of these flags set. */
  boolean anyAtFloor(int first, int second) {
    for (int b = 0; b < blockCount; b++) {
      for (int left = field(flags[b], first) | field(flags[b], second);
          left != 0;
          left &= left - 1) {
        int i = blocks[b] + Integer.numberOfTrailingZeros(left);
        if (voltage[i] == floor[i & spread]) {
          return true;
        }
      }
    }
    return false;
  }
}
