package spikejoule.neuron;

/**
 * How a neuron fires and resets. Frameworks differ in this, and NIR files do not record it.
 *
 * @param floor the lowest voltage, in thresholds; negative infinity for none
 */
public record FiringRule(
    Reset reset, Subtraction subtraction, Fire fire, boolean multiSpike, double floor) {

  /** NIR's own rule. */
  public static final FiringRule DEFAULT =
      new FiringRule(Reset.ZERO, Subtraction.PLAIN, Fire.GT, false, Double.NEGATIVE_INFINITY);

  /** The most spikes in one step. A float holds every whole number up to it. */
  public static final int MOST_SPIKES = 1 << 24;

  /** What a spike does to the voltage. */
  public enum Reset {
    /** Sets it to the model's reset value. */
    ZERO,
    SUBTRACT,
    /** Sets it to the reset value at the end of the next step, whose input is lost. */
    DISCARD
  }

  /** Whether a voltage equal to the threshold fires. */
  public enum Fire {
    GT,
    GE
  }

  /** When the threshold is subtracted. The frameworks differ. */
  public enum Subtraction {
    /** In the step of the spike. */
    PLAIN,
    /** In the next step, after its leak: snnTorch's default. */
    SNNTORCH,
    /**
     * snnTorch with {@code reset_delay=False}: as plain, but a neuron that starts a step above its
     * threshold needs twice the threshold to fire.
     */
    SNNTORCH_SAME_STEP,
    /** As snnTorch, and the spike too comes in the next step. */
    SPYX
  }

  /** Whether Loihi's built-in compartment can follow this rule. */
  public boolean onLoihi() {
    return reset == Reset.ZERO && !multiSpike && !Double.isFinite(floor);
  }

  /** Whether it measures the voltage in thresholds, which must then be above 0. */
  public boolean countsThresholds() {
    return multiSpike || reset == Reset.SUBTRACT || Double.isFinite(floor);
  }

  /** The value that a voltage must exceed to fire. */
  float trigger(float threshold) {
    return fire == Fire.GT ? threshold : Math.nextDown(threshold);
  }

  /** How many spikes a firing neuron sends. */
  float spikes(float voltage, float threshold) {
    return multiSpike && threshold > 0
        ? (float) Math.min(Math.max(1, Math.floor(voltage / threshold)), MOST_SPIKES)
        : 1;
  }
}
