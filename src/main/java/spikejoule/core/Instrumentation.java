package spikejoule.core;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.UpdateSchedule;

/**
 * What the cores must report, and how they must update their neurons, during a run.
 *
 * @param probed the populations that report their voltages at every step
 * @param readEvery the period in steps over which the output is also read; 0 for never
 * @param liveSteps if not 0, the input arrives slowly, and is run as soon as this many steps have
 *     come
 * @param plastic the initial weights of the only layer, if it learns. It must be probed, with one
 *     live step.
 */
public record Instrumentation(
    Set<Integer> probed,
    int readEvery,
    int liveSteps,
    UpdateSchedule updateSchedule,
    @Nullable PlasticKernel plastic) {
  static final Instrumentation NOTHING =
      new Instrumentation(Set.of(), 0, 0, UpdateSchedule.EVERY_STEP, null);

  public Instrumentation(
      Set<Integer> probed, int readEvery, int liveSteps, UpdateSchedule updateSchedule) {
    this(probed, readEvery, liveSteps, updateSchedule, null);
  }

  public boolean live() {
    return liveSteps > 0;
  }
}
