package spikejoule.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import spikejoule.run.Settings;

/** The {@code run} command, which prices one model on one chip. */
@Command(
    name = "run",
    description = "Run a model on recordings, and report energy and latency per inference.")
final class RunCommand extends OptionCommand {
  @Mixin RunArguments arguments;
  @Mixin SingleRunCommand outputs;

  RunCommand() {
    super(Settings.ALL, SingleRunCommand.TRACES);
  }

  @Override
  void execute() throws IOException {
    outputs.run(command, arguments.model, arguments.sources(), options());
  }
}
