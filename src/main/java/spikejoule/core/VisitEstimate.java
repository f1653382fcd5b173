package spikejoule.core;

import spikejoule.neuron.NeuronKernel;
import spikejoule.neuron.SynapticInput;
import spikejoule.neuron.UpdateSchedule;

/**
 * Estimates from a few steps how much of a clocked slice an input-driven core would visit.
 *
 * @param visits the visits in those steps, each weighted by the steps that it stands for
 * @param chances the same if every neuron had been visited
 */
public record VisitEstimate(long visits, long chances) {
  public static final VisitEstimate NONE = new VisitEstimate(0, 0);

  /** Odd strides, so that they do not keep time with a periodic input. */
  private static final int EARLY = 7;

  private static final int LATE = 61;

  public VisitEstimate plus(VisitEstimate other) {
    return new VisitEstimate(visits + other.visits, chances + other.chances);
  }

  /**
   * Adds step {@code now} of a sample, which is about to run, if it is one of the sampled steps.
   */
  VisitEstimate with(int now, NeuronKernel kernel, SynapticInput input, int size) {
    int stride = now < LATE ? EARLY : LATE;
    if (now % stride != stride / 2) {
      return this;
    }
    return plus(
        new VisitEstimate(
            (long) stride * UpdateSchedule.due(kernel, input, size), (long) stride * size));
  }
}
