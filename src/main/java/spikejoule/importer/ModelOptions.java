package spikejoule.importer;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Timing;
import spikejoule.neuron.FiringRule;
import spikejoule.neuron.FiringRule.Fire;
import spikejoule.neuron.FiringRule.Reset;
import spikejoule.neuron.FiringRule.Subtraction;
import spikejoule.support.BadInputException;

/** What the user says about a model that its file cannot. Null leaves a choice open. */
public record ModelOptions(
    @Nullable Framework like,
    @Nullable Double dt,
    @Nullable Reset reset,
    @Nullable Subtraction subtraction,
    @Nullable Fire fire,
    @Nullable Boolean multiSpike,
    @Nullable Double floor,
    @Nullable Timing timing) {

  public static final ModelOptions NONE =
      new ModelOptions(null, null, null, null, null, null, null, null);

  public ModelOptions {
    if (dt != null && !(dt > 0 && Double.isFinite(dt))) {
      throw new BadInputException("--dt: the step length must be above 0, and is " + dt);
    }
    if (floor != null && !(floor < 1)) {
      throw new BadInputException(
          "--floor: the lowest voltage must be under 1 threshold, and is "
              + floor
              + "; sinabs uses -1");
    }
  }

  /** Whether anything but the timing is set. */
  public boolean setsRules() {
    return Stream.of(like, dt, reset, subtraction, fire, multiSpike, floor)
        .anyMatch(Objects::nonNull);
  }

  /** The framework's rule, or NIR's, with each explicit choice put over it. */
  public FiringRule rule() {
    FiringRule base = like == null ? FiringRule.DEFAULT : like.rule();
    Reset implied = subtraction == null ? base.reset() : Reset.SUBTRACT;
    return new FiringRule(
        Objects.requireNonNullElse(reset, implied),
        Objects.requireNonNullElse(subtraction, base.subtraction()),
        Objects.requireNonNullElse(fire, base.fire()),
        Objects.requireNonNullElse(multiSpike, base.multiSpike()),
        Objects.requireNonNullElse(floor, base.floor()));
  }
}
