package spikejoule.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import spikejoule.option.Parsers;
import spikejoule.study.papers.AcceleratorStudy;
import spikejoule.study.papers.CoherenceStudy;
import spikejoule.study.papers.ComparedModel;
import spikejoule.study.papers.Findings;
import spikejoule.study.papers.LeakStudy;
import spikejoule.study.papers.MemoryStudy;
import spikejoule.study.papers.NoiseStudy;
import spikejoule.support.BadInputException;
import spikejoule.trace.InputSource;

@Command(
    name = "study",
    description =
        "Run one of five papers' analyses on your own models and data. MODEL may be a list, with"
            + " commas.",
    subcommands = {
      StudyCommand.Leaks.class,
      StudyCommand.Memory.class,
      StudyCommand.Noise.class,
      StudyCommand.Coherence.class,
      StdpCommand.class,
      StudyCommand.Accelerator.class
    })
final class StudyCommand {
  private StudyCommand() {}

  /** What the analyses of trained models share. */
  abstract static class OfModels implements Callable<Integer> {
    @Mixin RunArguments arguments;
    @Mixin ClusterFlags cluster;
    @Mixin FindingsOutputs outputs;
    @Spec CommandSpec command;

    abstract Findings analyse(List<ComparedModel> comparedModels);

    /** The subjects with any other inputs that the analysis reads. */
    List<ComparedModel> reading(List<ComparedModel> comparedModels) {
      return comparedModels;
    }

    @Override
    public Integer call() throws IOException {
      List<ComparedModel> comparedModels =
          ComparedModel.all(arguments.model.toString(), arguments.sources(), Flags.words(command));
      outputs.run(reading(comparedModels), () -> analyse(comparedModels));
      return 0;
    }
  }

  private static List<Double> numbers(String option, String list) {
    return BadInputException.within(
        option,
        () ->
            Stream.of(list.split(",", -1))
                .map(String::strip)
                .map(word -> word.equals("inf") ? Double.POSITIVE_INFINITY : Parsers.positive(word))
                .toList());
  }

  @Command(
      name = "leak",
      description =
          "Accuracy, sparsity, operations and energy of each model, and its false positives under"
              + " noise.")
  static final class Leaks extends OfModels {
    @Option(
        names = "--rates",
        paramLabel = "HZ,...",
        description = "Of the noise on each input (default: 0.1,1,10).")
    String rates = "0.1,1,10";

    @Option(
        names = "--windows",
        paramLabel = "N",
        description = "How many samples' lengths the noise lasts (default: 100).")
    String windows = "100";

    @Override
    Findings analyse(List<ComparedModel> comparedModels) {
      return LeakStudy.run(
          comparedModels, numbers("--rates", rates), StdpCommand.whole("--windows", windows, 1));
    }
  }

  @Command(
      name = "memory",
      description = "Each model's error against --target, beside its energy, memory and leaks.")
  static final class Memory extends OfModels {
    @Mixin ReplayFlags replay;

    @Override
    Findings analyse(List<ComparedModel> comparedModels) {
      return MemoryStudy.run(comparedModels);
    }
  }

  @Command(
      name = "noise",
      description =
          "Accuracy under Gaussian and impulse noise, with spectra, activity and each layer's"
              + " input.")
  static final class Noise extends OfModels {
    @Option(
        names = "--levels",
        paramLabel = "X,...",
        description =
            "Deviations of the Gaussian noise, and chances of an impulse (default: 0.1,0.2,0.4).")
    String levels = "0.1,0.2,0.4";

    @Option(
        names = "--training",
        paramLabel = "INPUT",
        description = "The training data, to set its error against the test's.")
    @Nullable String training;

    @Option(
        names = "--training-labels",
        paramLabel = "FILE",
        description = "Its labels, as for --labels.")
    String trainingLabels = "";

    @Override
    List<ComparedModel> reading(List<ComparedModel> comparedModels) {
      Stream<InputSource> more =
          Stream.of(training, trainingLabels)
              .filter(name -> name != null && !name.isEmpty())
              .map(InputSource::parse);
      ComparedModel first = comparedModels.get(0);
      return Stream.concat(
              comparedModels.stream(),
              Stream.of(
                  new ComparedModel(first.name(), first.file(), first.words(), more.toList())))
          .toList();
    }

    @Override
    Findings analyse(List<ComparedModel> comparedModels) {
      return NoiseStudy.run(
          comparedModels,
          numbers("--levels", levels),
          training == null ? null : InputSource.parse(training),
          trainingLabels);
    }
  }

  @Command(
      name = "accelerator",
      description =
          "Each model on the 130 nm design that has its leak: accuracy, energy, area and score.")
  static final class Accelerator extends OfModels {
    @Override
    Findings analyse(List<ComparedModel> comparedModels) {
      return AcceleratorStudy.run(comparedModels);
    }
  }

  @Command(
      name = "coherence",
      description =
          "How much of a white-noise input a neuron's spikes carry, beside the analytic curve.")
  static final class Coherence implements Callable<Integer> {
    @Parameters(
        arity = "0..1",
        paramLabel = "MODEL",
        description = "Take the time constant of each model's first layer.")
    @Nullable String models;

    @Option(
        names = "--tau-mem",
        paramLabel = "STEPS,...",
        description = "Without a model (default: 30,100,inf).")
    String taus = "30,100,inf";

    @Option(
        names = "--mean",
        paramLabel = "X",
        description = "Of each step's input, in thresholds (default: 0.04).")
    double mean = 0.04;

    @Option(names = "--sigma", paramLabel = "X", description = "Its deviation (default: 0.03).")
    double sigma = 0.03;

    @Option(names = "--seed", paramLabel = "N", description = "Of the noise (default: 0).")
    long seed;

    @Mixin ModelFlags rules;
    @Mixin FindingsOutputs outputs;
    @Spec CommandSpec command;

    @Override
    public Integer call() throws IOException {
      List<ComparedModel> comparedModels =
          models == null ? List.of() : ComparedModel.all(models, List.of(), Flags.words(command));
      outputs.run(
          comparedModels,
          () ->
              CoherenceStudy.run(
                  comparedModels.isEmpty()
                      ? numbers("--tau-mem", taus)
                      : CoherenceStudy.timeConstants(comparedModels),
                  mean,
                  sigma,
                  seed));
      return 0;
    }
  }
}
