package spikejoule.chip;

/**
 * How a chip's work adds up to a step's time. Times are 0 where they do not apply.
 *
 * @param tickSeconds the least that a step takes
 * @param scanSeconds for each input of a layer, if the layers read all their inputs in every step
 * @param serial whether a core works on neurons and synapses in turn, and not side by side
 * @param known whether the chip's file gives any time at all
 */
public record StepTiming(double tickSeconds, double scanSeconds, boolean serial, boolean known) {
  static final StepTiming SELF_TIMED = new StepTiming(0, 0, false, true);
}
