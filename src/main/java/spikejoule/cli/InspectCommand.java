package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import spikejoule.chip.Chips;
import spikejoule.importer.Models;
import spikejoule.report.Inspection;
import spikejoule.support.OutputFile;

@Command(
    name = "inspect",
    description = "Show a model's layers, their leaks, and what its file leaves unsaid.")
final class InspectCommand implements Callable<Integer> {
  @Parameters(paramLabel = "MODEL", description = "A NIR file, or a SANA-FE network.")
  Path model;

  @Option(
      names = "--chip",
      paramLabel = "NAME|FILE",
      description = "The chip whose units a SANA-FE network names (default: loihi).")
  String chip = Chips.DEFAULT;

  @Mixin ModelFlags modelFlags;
  @Mixin OutputFlags output;

  @Override
  public Integer call() throws IOException {
    output.report(
        file -> OutputFile.same(file, model) || OutputFile.same(file, Path.of(chip)),
        () -> Inspection.of(Models.read(model, modelFlags.options(), Chips.load(chip), 0)),
        Inspection::warnings,
        Inspection::text);
    return 0;
  }
}
