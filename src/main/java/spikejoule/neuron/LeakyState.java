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

  /**
   * Whether a spike only sets the voltage to one reset value under the trigger. The integrator then
   * does that itself, and every candidate has fired.
   */
  final boolean resetsAtOnce;

  /** The trigger if the state {@link #resetsAtOnce}, and otherwise infinite. */
  final float resetAbove;

  /** Whether the state is passive and {@link #resetsAtOnce}, with a gain of 1 and no floor. */
  private final boolean sums;

  /** Whether a bias has ever been set. */
  boolean biased;

  final float[] start;
  final float[] drift;
  final float[] current;
  float[] bias;

  /** The voltage at the start of the step; up to date in the active blocks. */
  final float[] before;

  final float[] voltage;

  /** A bit for each voltage that is not zero. It is kept so that idle neurons cost no time. */
  final long[] nonZero;

  private final long[] startsNonZero;

  final StepFlags flags;

  /** How many blocks are active. */
  int blockCount;

  /** Scratch space for the positions of a step's candidates. */
  final int[] candidates;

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
    boolean startsUnderTrigger = true;
    for (int i = 0; i < size; i++) {
      startsOverFloor &= start[i] >= floor[i & spread];
      startsUnderTrigger &= start[i] <= trigger[i & spread];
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
    resetsAtOnce =
        uniform
            && !whole
            && model.output() == NeuronModel.Output.SPIKES
            && rule.reset() == FiringRule.Reset.ZERO
            && !rule.multiSpike()
            && mostSpikes[0] >= 1
            && floor[0] < reset[0]
            && reset[0] <= trigger[0]
            && startsUnderTrigger;
    sums = passive && resetsAtOnce && voltageGain[0] == 1 && floor[0] == Float.NEGATIVE_INFINITY;
    resetAbove = resetsAtOnce ? trigger[0] : Float.POSITIVE_INFINITY;

    current = new float[start.length];
    bias = new float[start.length];
    before = new float[start.length];
    voltage = new float[start.length];
    candidates = new int[start.length];
    flags = new StepFlags(size);
  }

  /** Whether a step only adds the input to each voltage, and resets those that pass the trigger. */
  boolean onlySum() {
    return sums && !biased;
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
    int candidate = exceeds(v, trigger[k]) | exceeds(old, trigger[k]);
    v = v > resetAbove ? reset[k] : v;
    before[i] = old;
    voltage[i] = v;
    return (differs(input, SynapticInput.NONE) | (driven || bias[i] != 0 ? 1 : 0))
            << StepFlags.DRIVEN
        | candidate << StepFlags.CANDIDATE
        | differs(v, old) << StepFlags.CHANGED
        | differs(v, 0) << StepFlags.NON_ZERO;
  }

  /**
   * Takes in the unpacked flags of a step. It counts the changes, and sets a bit in {@code updates}
   * for each neuron that the chip updates.
   */
  void takeFlags(long[] updates) {
    System.arraycopy(nonZero, 0, updates, 0, updates.length);
    int changes = 0;
    for (int at = 0; at < flags.count; at++) {
      int word = flags.words[at];
      long moved = flags.changed[at];
      updates[word] |= flags.driven[at] | flags.candidates[at];
      nonZero[word] = (nonZero[word] & ~moved) | (flags.nonZero[at] & moved);
      changes += Long.bitCount(moved);
    }
    changed = changes;
  }

  /**
   * Takes in the unpacked flags of one spike's weights, which update only the neurons that they
   * reach. Adds the number of those in slice s to {@code counts[at + s]}. The bits of {@link
   * #nonZero} are not kept.
   */
  void takeFlagsOfReached(SliceMasks slices, int[] counts, int at) {
    changed = 0;
    for (int place = 0; place < flags.count; place++) {
      long driven = flags.driven[place];
      // The floor may have lifted a neighbour that started under it.
      for (long left = flags.changed[place] & ~driven; left != 0; left &= left - 1) {
        int i = flags.words[place] << 6 | Long.numberOfTrailingZeros(left);
        voltage[i] = before[i];
      }
      flags.changed[place] &= driven;
      flags.candidates[place] &= driven;
      changed += Long.bitCount(flags.changed[place]);
      slices.count(flags.words[place], driven, counts, at);
    }
  }

  /** Lists the step's {@link #candidates} in ascending order, and returns how many there are. */
  int listCandidates() {
    int count = 0;
    for (int at = 0; at < flags.count; at++) {
      int first = flags.words[at] << 6;
      for (long left = flags.candidates[at]; left != 0; left &= left - 1) {
        candidates[count++] = first | Long.numberOfTrailingZeros(left);
      }
    }
    return count;
  }

  /** 1 if the value is above the trigger, and otherwise 0. */
  static int exceeds(float value, float trigger) {
    float margin = trigger - value;
    return Float.isNaN(margin) ? 0 : Float.floatToRawIntBits(margin) >>> 31;
  }

  /** Moves a neuron from the voltage {@code old} to {@code v}, and corrects the counts. */
  void set(int i, float v, float old) {
    voltage[i] = v;
    nonZero[i >> 6] = (nonZero[i >> 6] & ~(1L << i)) | (long) differs(v, 0) << i;
    changed += differs(v, before[i]) - differs(old, before[i]);
  }

  /** 1 if the bits differ, and otherwise 0. */
  static int differs(float a, float b) {
    int bits = Float.floatToRawIntBits(a) ^ Float.floatToRawIntBits(b);
    return (bits | -bits) >>> 31;
  }

  /** Whether the step has left a neuron that was driven, or has changed, at its floor. */
  boolean anyAtFloor() {
    for (int at = 0; at < flags.count; at++) {
      for (long left = flags.driven[at] | flags.changed[at]; left != 0; left &= left - 1) {
        int i = flags.words[at] << 6 | Long.numberOfTrailingZeros(left);
        if (voltage[i] == floor[i & spread]) {
          return true;
        }
      }
    }
    return false;
  }
}
