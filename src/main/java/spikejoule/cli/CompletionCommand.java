package spikejoule.cli;

import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code completion} command, which prints a script for the shell. */
@Command(
    name = "completion",
    description = "Print completion for bash and zsh: source <(spikejoule completion)")
final class CompletionCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Override
  public Integer call() {
    command.commandLine().getOut().print(AutoComplete.bash("spikejoule", Commands.whole()));
    return 0;
  }
}
