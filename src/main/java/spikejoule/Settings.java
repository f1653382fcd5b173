package spikejoule;

import org.jspecify.annotations.Nullable;
import spikejoule.cost.Latency;
import spikejoule.importer.ModelOptions;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * Everything that a run can be told, apart from its files. Null leaves a choice to the model.
 *
 * @param chip a preset's name or a file's path
 * @param readout count, max, last or first
 * @param strict whether to refuse a network that does not fit the chip
 */
public record Settings(
    ModelOptions model,
    String chip,
    long binMicros,
    @Nullable Long steps,
    @Nullable String readout,
    Latency latency,
    boolean strict,
    int threads,
    long seed) {

  public Settings {
    if (steps != null && (steps < 1 || steps > Limit.STEPS.most())) {
      throw new BadInputException(
          "--steps: must be from 1 to " + Limit.STEPS.most() + ", and is " + steps);
    }
    if (threads < 1 || threads > Limit.THREADS.most()) {
      throw new BadInputException(
          "--threads: must be from 1 to " + Limit.THREADS.most() + ", and is " + threads);
    }
  }
}
