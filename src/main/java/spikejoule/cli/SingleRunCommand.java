package spikejoule.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import spikejoule.Result;
import spikejoule.cost.StepCost;
import spikejoule.io.OutputFile;
import spikejoule.io.ResumeCache;
import spikejoule.network.Network;
import spikejoule.network.Probe;
import spikejoule.option.Option;
import spikejoule.option.OptionGroup;
import spikejoule.option.Options;
import spikejoule.option.ValueType;
import spikejoule.report.CoreTimeline;
import spikejoule.report.Csv;
import spikejoule.report.Html;
import spikejoule.report.RunPage;
import spikejoule.report.RunSummary;
import spikejoule.report.SampleAnimation;
import spikejoule.report.StepTrace;
import spikejoule.report.WindowRows;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.support.BadInputException;
import spikejoule.trace.InputSource;

/** Runs a model once, and writes whatever the options ask for. */
final class SingleRunCommand {
  static final OptionGroup TRACES = new OptionGroup("Traces", Option.Effect.HOST);
  private static final Option<Path> TRACE_STEPS =
      TRACES
          .option("trace-steps", ValueType.FILE)
          .help("Write each step's counts, energy and time as CSV.");
  private static final Option<Path> TRACE_WINDOWS =
      TRACES.option("trace-windows", ValueType.FILE).help("Write each --window as a row of CSV.");
  private static final Option<Path> TIMELINE =
      TRACES
          .option("timeline", ValueType.FILE)
          .help("Write each core's work as a JSON trace, for ui.perfetto.dev.");

  @Mixin OutputFlags output;

  @CommandLine.Option(
      names = "--probe",
      paramLabel = "LAYER[=FILE]",
      description =
          "Save a layer's spikes and voltages as .npz or .csv (default: probe-LAYER.npz). May be"
              + " repeated.")
  List<String> probes = new ArrayList<>();

  @Mixin PageFlag html;

  void run(CommandSpec command, Path model, List<InputSource> inputs, Options options)
      throws IOException {
    Settings settings = Settings.of(options);
    Path traceSteps = options.find(TRACE_STEPS);
    Path traceWindows = options.find(TRACE_WINDOWS);
    Path timeline = options.find(TIMELINE);
    if (traceWindows != null && !settings.hasWindows()) {
      throw new BadInputException("--trace-windows needs --window");
    }
    Runner runner = ((Main) command.root().userObject()).runners.load(model, settings);
    if (timeline != null && !runner.chip().prices().stepTiming().known()) {
      throw new BadInputException(
          "--timeline: the file of chip '" + runner.chip().name() + "' gives no times");
    }
    Network network = runner.model().network();
    Predicate<Path> isInput = file -> OutputFile.same(file, model) || runner.reads(file, inputs);
    boolean live = settings.input().live();
    ResumeCache cache = ResumeCache.ofUser();
    try (Outputs files = new Outputs(isInput, output);
        ProgressDisplay progress = new ProgressDisplay(output.err())) {
      Consumer<StepCost> steps =
          traceSteps == null ? null : new Csv<>(files.open(traceSteps), StepTrace.COLUMNS);
      CoreTimeline work =
          timeline == null ? null : new CoreTimeline(files.open(timeline), runner.chip().mesh());
      OutputFile page = html.open(files);
      SampleAnimation animation = page == null ? null : new SampleAnimation(network);
      Consumer<StepCost> trace =
          Stream.of(steps, work, animation)
              .filter(Objects::nonNull)
              .reduce(Consumer::andThen)
              .orElse(null);
      Consumer<Result.Window> saved =
          traceWindows == null
              ? window -> {}
              : new Csv<>(files.open(traceWindows), WindowRows.columns(network.outputSize()));
      Map<String, Probe> probed = new HashMap<>();
      for (String request : probes) {
        Map.Entry<String, Probe> probe = files.probe(request, network);
        probed.merge(probe.getKey(), probe.getValue(), Probe::and);
      }
      Runner.Watchers watchers =
          new Runner.Watchers(
              live ? progress.notesAlone() : progress,
              trace,
              probed,
              live ? saved.andThen(window -> progress.show(WindowRows.line(window))) : saved);
      output.report(
          isInput,
          () -> {
            try (progress) {
              Result result = runner.run(inputs, watchers, cache);
              if (page != null) {
                page.write(
                    out ->
                        Html.write(
                            RunPage.of(result, requireNonNull(animation), runner.chip().mesh()),
                            out));
              }
              return result;
            }
          },
          Result::warnings,
          RunSummary::of);
      if (work != null) {
        OutputFlags.warn(output.err(), work.finish());
      }
      files.commit();
      cache.release();
    }
  }
}
