package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import spikejoule.importer.Models;
import spikejoule.report.Inspection;
import spikejoule.support.OutputFile;

@Command(
    name = "inspect",
    description = "Show a model's layers, their leaks, and what its file leaves unsaid.")
final class InspectCommand implements Callable<Integer> {
  @Parameters(paramLabel = "MODEL", description = "A NIR file.")
  Path model;

  @Mixin ModelFlags modelFlags;
  @Mixin OutputFlags output;

  @Override
  public Integer call() throws IOException {
    output.report(
        file -> OutputFile.same(file, model),
        () -> Inspection.of(Models.read(model, modelFlags.options())),
        Inspection::warnings,
        Inspection::text);
    return 0;
  }
}
