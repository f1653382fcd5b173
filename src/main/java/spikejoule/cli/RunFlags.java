package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import spikejoule.Result;
import spikejoule.Runner;
import spikejoule.Settings;
import spikejoule.chip.Chips;
import spikejoule.network.Probe;
import spikejoule.report.StepTrace;
import spikejoule.report.Summary;
import spikejoule.support.OutputFile;
import spikejoule.support.Words;
import spikejoule.trace.Source;

/** The options of a run that concern the chip and this computer. */
final class RunFlags {
  /** Choices that have one value so far. Scripts may still state it. */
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

  @Option(
      names = "--precision",
      paramLabel = "trained|chip",
      description =
          "The file's own numbers (default), or rounded to the chip and compared with them.")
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
      names = "--probe",
      paramLabel = "LAYER[=FILE]",
      description =
          "Save a layer's spikes and voltages as .npz or .csv (default: probe-LAYER.npz). May be"
              + " repeated.")
  List<String> probes = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: one a processor. The result is the same for any number.")
  @Nullable Integer threads;

  /**
   * Runs, with a progress bar if it takes long, and reports. {@code others} are further options.
   */
  void run(Path model, List<Source> inputs, Map<String, String> others, OutputFlags output)
      throws IOException {
    Words.choose(Mode.class, "--mode", mode);
    Words.choose(Pace.class, "--pace", pace);
    Map<String, String> words =
        ModelFlags.given(
            List.of("chip", "precision", "readout", "latency", "strict", "threads", "seed"),
            chip,
            precision,
            readout,
            latency,
            strict,
            threads,
            seed);
    words.putAll(others);
    Runner runner = Runner.load(model, Settings.parse(words));
    Predicate<Path> isInput =
        file ->
            OutputFile.amongst(file, List.of(model, Path.of(chip)))
                || OutputFile.amongst(file, runner.model().files())
                || inputs.stream().anyMatch(input -> input.holds(file));
    try (Recordings recordings = new Recordings(isInput, output)) {
      StepTrace trace = traceSteps == null ? null : recordings.trace(traceSteps);
      Map<String, Probe> probed = new HashMap<>();
      for (String request : probes) {
        Map.Entry<String, Probe> probe = recordings.probe(request, runner.model().network());
        probed.merge(probe.getKey(), probe.getValue(), Probe::and);
      }
      output.report(
          isInput,
          () -> {
            try (ProgressDisplay progress = new ProgressDisplay(output.err())) {
              return runner.run(inputs, new Runner.Watchers(progress, trace, probed));
            }
          },
          Result::warnings,
          Summary::of);
      recordings.commit();
    }
  }
}
