package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import spikejoule.Result;
import spikejoule.Settings;
import spikejoule.Simulation;
import spikejoule.chip.Chips;
import spikejoule.cost.Latency;
import spikejoule.importer.ModelOptions;
import spikejoule.report.StepTrace;
import spikejoule.report.Summary;
import spikejoule.support.BadInputException;
import spikejoule.support.OutputFile;
import spikejoule.support.Words;
import spikejoule.trace.InputFormat;
import spikejoule.trace.Source;

/** The options of a run that concern the chip and this computer. */
final class RunFlags {
  /** Choices that have one value so far. Scripts may still state it. */
  private enum Precision {
    TRAINED
  }

  private enum Mode {
    CLOCK
  }

  private enum Pace {
    FREE
  }

  @Option(
      names = "--chip",
      paramLabel = "NAME|FILE",
      description = "A preset (default: loihi), a chip file, or a SANA-FE architecture file.")
  String chip = Chips.DEFAULT;

  @Option(
      names = "--readout",
      paramLabel = "WHAT",
      description =
          "count (of spikes; default), max or last (voltage), or first (spike). A non-spiking"
              + " output defaults to max.")
  @Nullable String readout;

  @Option(
      names = "--latency",
      paramLabel = "bound|mesh",
      description =
          "A step takes the barrier plus its busiest core (default), or every message is scheduled"
              + " through the mesh.")
  String latency = "bound";

  @Option(names = "--precision", hidden = true)
  String precision = "trained";

  @Option(names = "--mode", hidden = true)
  String mode = "clock";

  @Option(names = "--pace", hidden = true)
  String pace = "free";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For a SANA-FE network's Poisson inputs (default: 0).")
  long seed;

  @Option(names = "--strict", description = "Refuse a network that does not fit the chip.")
  boolean strict;

  @Option(
      names = "--trace-steps",
      paramLabel = "FILE",
      description = "Write each step's counts, energy and time as CSV.")
  @Nullable Path traceSteps;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: one a processor. The result is the same for any number.")
  int threads = Runtime.getRuntime().availableProcessors();

  Settings settings(ModelOptions model, String bin, @Nullable Long steps) {
    Words.choose(Precision.class, "--precision", precision);
    Words.choose(Mode.class, "--mode", mode);
    Words.choose(Pace.class, "--pace", pace);

    return new Settings(
        model,
        chip,
        InputFormat.micros(bin),
        steps,
        readout,
        Words.choose(Latency.class, "--latency", latency),
        strict,
        threads,
        seed);
  }

  /** Runs, with a progress bar if it takes long, and reports. */
  void run(Path model, List<Source> inputs, Settings settings, OutputFlags output)
      throws IOException {
    Predicate<Path> isInput =
        file ->
            OutputFile.same(file, model)
                || OutputFile.same(file, Path.of(chip))
                || inputs.stream().anyMatch(input -> input.holds(file));
    if (traceSteps != null && output.writesTo(traceSteps)) {
      throw new BadInputException("--trace-steps and --json name the same file, " + traceSteps);
    }
    try (OutputFile trace = traceSteps == null ? null : OutputFile.open(traceSteps, isInput)) {
      output.report(
          isInput,
          () -> {
            try (ProgressDisplay progress = new ProgressDisplay(output.err())) {
              return new Simulation(model, settings)
                  .run(inputs, progress, trace == null ? null : new StepTrace(trace));
            }
          },
          Result::warnings,
          Summary::of);
      if (trace != null) {
        trace.commit();
      }
    }
  }
}
