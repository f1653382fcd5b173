package spikejoule.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import spikejoule.study.Sweep;
import spikejoule.support.BadInputException;

@Command(
    name = "sweep",
    description = {
      "Run every combination of some settings, and mark the Pareto front.",
      "MODEL and these options take lists, as in --tau-mem 0,10,inf: --chip, --mode, --leak,"
          + " --tau-mem, --tau-syn, --threshold, --weight-bits, --precision, --bin, --steps,"
          + " --speed, --noise, --background, --objective and --seed. An interrupted sweep resumes"
          + " when it is run again."
    })
final class SweepCommand implements Callable<Integer> {
  @Mixin RunArguments arguments;
  @Mixin ClusterFlags cluster;
  @Mixin SweepOutputs outputs;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    Sweep sweep = new Sweep(arguments.model.toString(), arguments.sources(), Flags.words(command));
    if (!sweep.varies()) {
      throw new BadInputException(
          "nothing varies; give an option a list of values, such as --tau-mem 0,10,inf");
    }
    outputs.run(command, sweep, sweep::run);
    return 0;
  }
}
