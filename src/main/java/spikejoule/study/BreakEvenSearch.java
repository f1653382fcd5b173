package spikejoule.study;

import java.util.List;
import java.util.Locale;
import spikejoule.Result;
import spikejoule.chip.UpdateMode;
import spikejoule.option.OptionTexts;
import spikejoule.run.RunOptions;
import spikejoule.run.Runner;
import spikejoule.support.BadInputException;
import spikejoule.trace.Binning;
import spikejoule.trace.InputOptions;
import spikejoule.trace.InputSource;

/**
 * Finds a {@link BreakEven} by playing the input faster or slower until both modes cost the same.
 */
final class BreakEvenSearch {
  private static final double STRIDE = 4;
  private static final double SLOWEST = 1.0 / 64;
  private static final double FASTEST = 1024;
  private static final int HALVINGS = 4;

  /** {@code excess} is the logarithm of input-driven energy over clock-driven. */
  private record Trial(double speed, double excess, double rate, double visited, double steps) {
    boolean cheaper() {
      return excess < 1e-12;
    }
  }

  private final Configuration clocked;
  private final List<InputSource> inputs;

  BreakEvenSearch(Configuration clocked, List<InputSource> inputs) {
    this.clocked = clocked;
    this.inputs = inputs;
  }

  BreakEven find(OptionTexts options) {
    try {
      return inputs.isEmpty()
          ? none(options, "there is no input whose rate could be changed")
          : search(options);
    } catch (BadInputException e) {
      return none(options, String.valueOf(e.getMessage()));
    }
  }

  private BreakEven search(OptionTexts options) {
    Trial near = trial(1);
    if (near.excess == 0 && near.visited < 1) {
      return none(options, "the chip's prices do not tell the two modes apart");
    }
    boolean cheaper = near.cheaper();
    Trial far = near;
    while (cheaper == far.cheaper()) {
      if (cheaper ? far.speed >= FASTEST || far.steps <= STRIDE : far.speed <= SLOWEST) {
        return none(
            options,
            String.format(
                Locale.ROOT,
                "input-driven is %s at every rate tried, %s to %,.1f input spikes a step",
                cheaper ? "no dearer" : "dearer",
                cheaper ? "up" : "down",
                far.rate));
      }
      near = far;
      far = trial(cheaper ? far.speed * STRIDE : far.speed / STRIDE);
    }
    for (int i = 0; i < HALVINGS; i++) {
      Trial middle = trial(Math.sqrt(near.speed * far.speed));
      if (cheaper == middle.cheaper()) {
        near = middle;
      } else {
        far = middle;
      }
    }
    double share = near.excess / (near.excess - far.excess);
    double rate = near.rate + share * (far.rate - near.rate);
    Binning binning = clocked.settings().input().binning();
    return new BreakEven(
        options,
        near.speed + share * (far.speed - near.speed),
        rate,
        binning.mode() == Binning.Mode.BIN ? rate * 1e6 / binning.amount() : Double.NaN,
        near.visited + share * (far.visited - near.visited),
        null);
  }

  private Trial trial(double speed) {
    Configuration configuration = clocked.with(InputOptions.SPEED, speed);
    List<Runner> runners =
        List.of(
            configuration.prepared(inputs),
            configuration.with(RunOptions.MODE, UpdateMode.INPUT).prepared(inputs));
    List<Result> results =
        runners.get(0).sharesWith(runners.get(1))
            ? Runner.runTogether(runners, inputs)
            : runners.stream().map(runner -> runner.runOnce(inputs)).toList();
    Result clock = results.get(0);
    Result input = results.get(1);
    return new Trial(
        speed,
        Math.log(input.energyJ().total() / clock.energyJ().total()),
        (double) clock.counts().inputSpikes() / clock.steps(),
        (double) input.counts().neuronVisits() / clock.counts().neuronVisits(),
        (double) clock.steps() / clock.samples());
  }

  private static BreakEven none(OptionTexts options, String note) {
    return new BreakEven(options, Double.NaN, Double.NaN, Double.NaN, Double.NaN, note);
  }
}
