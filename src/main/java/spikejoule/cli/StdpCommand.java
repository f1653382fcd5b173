package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import spikejoule.cluster.ClusterOptions;
import spikejoule.io.OutputFile;
import spikejoule.option.Options;
import spikejoule.run.RunOptions;
import spikejoule.run.Settings;
import spikejoule.study.papers.Findings;
import spikejoule.study.papers.StdpStudy;
import spikejoule.trace.Binning;
import spikejoule.trace.InputOptions;
import spikejoule.trace.InputSource;
import spikejoule.trace.SpatialTransform;

/** The {@code study stdp} command, which trains its own layer and so takes no model. */
@Command(
    name = "stdp",
    description =
        "LIF, QIF and EIF neurons learn one convolution by STDP, scored by cross-validation.")
final class StdpCommand extends OptionCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "Labelled recordings. Polarities are merged, in bins of 0 or 1 and by default 20ms.")
  List<String> inputs = List.of();

  @Option(
      names = "--save-weights",
      paramLabel = "FILE.npz",
      description = "Save each neuron's kernels from the first fold and order.")
  @Nullable Path saved;

  @Mixin FindingsOutputs outputs;

  StdpCommand() {
    super(
        StdpStudy.GROUP,
        RunOptions.CHIP,
        RunOptions.THREADS,
        InputOptions.RECORDINGS,
        Binning.GROUP,
        InputOptions.STEPS,
        InputOptions.LABELS,
        InputOptions.SEED,
        ClusterOptions.ALL);
  }

  @Override
  void execute() throws IOException {
    Options options =
        options()
            .over(Options.NONE.with(SpatialTransform.POLARITY, SpatialTransform.Polarity.MERGE));
    options = Binning.isGiven(options) ? options : options.withText(Binning.BIN, "20ms");
    Settings settings = Settings.of(options.with(Binning.BINARY, true));
    StdpStudy.Plan plan = StdpStudy.Plan.of(options);
    List<InputSource> sources = inputs.stream().map(InputSource::parse).toList();
    outputs.run(
        file -> settings.reads(file) || sources.stream().anyMatch(source -> source.holds(file)),
        files -> {
          OutputFile weights = saved == null ? null : files.open(saved);
          return () -> {
            Findings findings = StdpStudy.run(sources, plan, settings);
            if (weights != null) {
              weights.writeBytes(out -> StdpStudy.saveKernels(findings, plan, out));
            }
            return findings;
          };
        });
  }
}
