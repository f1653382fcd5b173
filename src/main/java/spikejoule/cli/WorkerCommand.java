package spikejoule.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import spikejoule.cluster.Task;
import spikejoule.cluster.Worker;
import spikejoule.run.CoresTask;
import spikejoule.run.SamplesTask;
import spikejoule.study.PointsTask;
import spikejoule.study.papers.FoldsTask;
import spikejoule.support.Words;

@Command(
    name = "worker",
    description = {
      "Serve commands that are given --cluster, until Ctrl-C.",
      "It prints 'ready' once it is a member. It needs none of their files."
    })
final class WorkerCommand implements Callable<Integer> {
  /** Every kind of work that a command may send. */
  private static final List<Class<? extends Task<?, ?>>> TASKS =
      List.of(SamplesTask.class, CoresTask.class, PointsTask.class, FoldsTask.class);

  @Mixin Own own;
  @Mixin TlsFlags tls;
  @Spec CommandSpec command;

  static final class Own implements Flags {
    @Option(
        names = "--listen",
        paramLabel = "HOST:PORT",
        description =
            "Its address. Default: 127.0.0.1:25520, or with --join any port at the address that"
                + " faces that worker.")
    @Nullable String listen;

    @Option(
        names = "--join",
        paramLabel = "HOST:PORT",
        description = "Any worker of a cluster. Without it, this one founds a cluster.")
    @Nullable String join;

    @Option(names = "--threads", paramLabel = "N", description = "Default: one a processor.")
    @Nullable String threads;
  }

  @Override
  public Integer call() {
    PrintWriter err = command.commandLine().getErr();
    try (Worker worker =
        Worker.join(Flags.words(command), TASKS, line -> err.println(Words.printable(line)))) {
      command.commandLine().getOut().println("ready");
      command.commandLine().getOut().flush();
      worker.serve();
    }
    return 0;
  }
}
