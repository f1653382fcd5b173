package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import spikejoule.io.OutputFile;
import spikejoule.option.Parsers;
import spikejoule.run.Settings;
import spikejoule.study.papers.Findings;
import spikejoule.study.papers.StdpStudy;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.trace.InputSource;

@Command(
    name = "stdp",
    description =
        "LIF, QIF and EIF neurons learn one convolution by STDP, scored by cross-validation.")
final class StdpCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "Labelled recordings. Polarities are merged, in bins of 0 or 1 and by default 20ms.")
  List<String> inputs = List.of();

  @Option(
      names = "--classes",
      paramLabel = "A,B",
      description = "The labels to tell apart (default: 0,1).")
  String classes = "0,1";

  @Option(
      names = "--size",
      paramLabel = "WxH",
      description = "Of the input as fitted (default: 34x34).")
  String size = "34x34";

  @Option(names = "--maps", paramLabel = "N", description = "Feature maps (default: 8).")
  String maps = "8";

  @Option(names = "--kernel", paramLabel = "N", description = "The side of a kernel (default: 17).")
  String kernel = "17";

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "Of the cross-validation (default: 5).")
  String folds = "5";

  @Option(
      names = "--orders",
      paramLabel = "N",
      description = "Orders of the training samples (default: 5).")
  String orders = "5";

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Settings to try on each fold's training samples (default: 8).")
  String trials = "8";

  @Option(
      names = "--retune",
      paramLabel = "N",
      description = "Samples between recalculations of the thresholds (default: 100).")
  String retune = "100";

  @Option(
      names = "--save-weights",
      paramLabel = "FILE.npz",
      description = "Save each neuron's kernels from the first fold and order.")
  @Nullable Path saved;

  @Mixin Run run;
  @Mixin BinFlags bins;
  @Mixin RecordingFlags recordings;
  @Mixin ClusterFlags cluster;
  @Mixin FindingsOutputs outputs;
  @Spec CommandSpec command;

  /** The options of a run that apply here. */
  static final class Run implements Flags {
    @Option(names = "--chip", paramLabel = "NAME|FILE", description = "Default: loihi.")
    @Nullable String chip;

    @Option(names = "--labels", paramLabel = "FILE", description = "As for run.")
    @Nullable String labels;

    @Option(names = "--steps", paramLabel = "N", description = "Cut or pad each sample to N steps.")
    @Nullable String steps;

    @Option(
        names = "--seed",
        paramLabel = "N",
        description = "For weights, folds, orders and trials (default: 0).")
    @Nullable String seed;

    @Option(names = "--threads", paramLabel = "N", description = "Default: one a processor.")
    @Nullable String threads;
  }

  static int whole(String option, String word, int least) {
    return BadInputException.within(
        option, () -> (int) Parsers.whole(word.strip(), least, Limit.POINTS.most()));
  }

  @Override
  public Integer call() throws IOException {
    String[] sides = size.split("x", -1);
    if (sides.length != 2) {
      throw Parsers.expected("a size such as 34x34", size).in("--size");
    }
    StdpStudy.Plan plan =
        new StdpStudy.Plan(
            Stream.of(classes.split(",", -1)).map(String::strip).toList(),
            whole("--size", sides[0], 1),
            whole("--size", sides[1], 1),
            whole("--maps", maps, 1),
            whole("--kernel", kernel, 1),
            whole("--folds", folds, 2),
            whole("--orders", orders, 1),
            whole("--trials", trials, 1),
            whole("--retune", retune, 1));
    Map<String, String> words = Flags.words(command);
    words.putIfAbsent("polarity", "merge");
    words.put("binary", "true");
    if (!bins.given()) {
      words.put("bin", "20ms");
    }
    Settings settings = Settings.parse(words);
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
    return 0;
  }
}
