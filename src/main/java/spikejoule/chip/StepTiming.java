package spikejoule.chip;

/**
 * The rules by which a chip's work adds up to a step's time. A time that does not apply is 0.
 *
 * @param tickSeconds the shortest time that a step takes
 * @param scanSeconds the time to read one input, if layers read all their inputs in every step
 * @param serial whether a core works on neurons and synapses in turn, and not side by side
 * @param known whether the chip's file gives any time at all
 */
public record StepTiming(double tickSeconds, double scanSeconds, boolean serial, boolean known) {
  static final StepTiming SELF_TIMED = new StepTiming(0, 0, false, true);
}
