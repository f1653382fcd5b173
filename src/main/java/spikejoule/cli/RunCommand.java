package spikejoule.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Run a model on recordings, and report energy and latency per inference.")
final class RunCommand implements Callable<Integer> {
  @Mixin RunArguments arguments;
  @Mixin ReplayFlags replay;
  @Mixin ClusterFlags cluster;
  @Mixin RunOutputs outputs;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    outputs.run(command, arguments.model, arguments.sources(), Flags.words(command));
    return 0;
  }
}
