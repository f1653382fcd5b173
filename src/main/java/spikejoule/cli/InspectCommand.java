package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import spikejoule.chip.Chips;
import spikejoule.importer.Model;
import spikejoule.importer.ModelFile;
import spikejoule.importer.ModelOptions;
import spikejoule.io.OutputFile;
import spikejoule.report.Inspection;

@Command(
    name = "inspect",
    description = "Show a model's layers, their leaks, and what its file leaves unsaid.")
final class InspectCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "MODEL",
      description = "A NIR, Lava netx, SANA-FE or spikejoule network file.")
  Path model;

  @Option(
      names = "--chip",
      paramLabel = "NAME|FILE",
      description = "The chip whose units a SANA-FE network names (default: loihi).")
  String chip = Chips.DEFAULT;

  @Mixin ModelFlags modelFlags;
  @Mixin OutputFlags output;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    Model read =
        ModelFile.read(model, ModelOptions.parse(Flags.words(command), "--"), Chips.load(chip), 0);
    output.report(
        file ->
            OutputFile.amongst(file, Chips.files(chip))
                || OutputFile.same(file, model)
                || OutputFile.amongst(file, read.files()),
        () -> Inspection.of(read),
        Inspection::warnings,
        Inspection::text);
    return 0;
  }
}
