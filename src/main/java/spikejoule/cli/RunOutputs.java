package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import spikejoule.Result;
import spikejoule.Runner;
import spikejoule.Settings;
import spikejoule.cost.StepCost;
import spikejoule.network.Network;
import spikejoule.network.Probe;
import spikejoule.report.Csv;
import spikejoule.report.StepTrace;
import spikejoule.report.Summary;
import spikejoule.report.Windows;
import spikejoule.support.BadInputException;
import spikejoule.support.OutputFile;
import spikejoule.trace.Source;

/** Runs a model once, and writes whatever the options ask for. */
final class RunOutputs {
  @Mixin OutputFlags output;

  @Option(
      names = "--trace-steps",
      paramLabel = "FILE",
      description = "Write each step's counts, energy and time as CSV.")
  @Nullable Path traceSteps;

  @Option(
      names = "--trace-windows",
      paramLabel = "FILE",
      description = "Write each --window as a row of CSV.")
  @Nullable Path traceWindows;

  @Option(
      names = "--probe",
      paramLabel = "LAYER[=FILE]",
      description =
          "Save a layer's spikes and voltages as .npz or .csv (default: probe-LAYER.npz). May be"
              + " repeated.")
  List<String> probes = new ArrayList<>();

  void run(Path model, List<Source> inputs, Map<String, String> words) throws IOException {
    Settings settings = Settings.parse(words);
    if (traceWindows != null && !settings.hasWindows()) {
      throw new BadInputException("--trace-windows needs --window");
    }
    Runner runner = Runner.load(model, settings);
    Network network = runner.model().network();
    Predicate<Path> isInput = file -> OutputFile.same(file, model) || runner.reads(file, inputs);
    boolean live = settings.input().live();
    try (SideFiles files = new SideFiles(isInput, output);
        ProgressDisplay progress = new ProgressDisplay(output.err())) {
      Consumer<StepCost> trace =
          traceSteps == null ? null : new Csv<>(files.open(traceSteps), StepTrace.COLUMNS);
      Consumer<Result.Window> saved =
          traceWindows == null
              ? window -> {}
              : new Csv<>(files.open(traceWindows), Windows.columns(network.outputSize()));
      Map<String, Probe> probed = new HashMap<>();
      for (String request : probes) {
        Map.Entry<String, Probe> probe = files.probe(request, network);
        probed.merge(probe.getKey(), probe.getValue(), Probe::and);
      }
      Runner.Watchers watchers =
          new Runner.Watchers(
              live ? (done, total, unit) -> {} : progress,
              trace,
              probed,
              live ? saved.andThen(window -> progress.show(Windows.line(window))) : saved);
      output.report(
          isInput,
          () -> {
            try (progress) {
              return runner.run(inputs, watchers);
            }
          },
          Result::warnings,
          Summary::of);
      files.commit();
    }
  }
}
