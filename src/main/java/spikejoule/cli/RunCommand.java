package spikejoule.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import spikejoule.run.Settings;

/** The {@code run} command, which prices one model on one chip. */
@Command(
    name = "run",
    description = "Run a model on recordings, and report energy and latency per inference.")
final class RunCommand extends SingleRunCommand {
  @Mixin RunArguments arguments;

  RunCommand() {
    super(Settings.ALL);
  }

  @Override
  void execute() throws IOException {
    run(arguments.model, arguments.sources(), Settings.of(options()));
  }
}
