package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import spikejoule.chip.ChipSource;
import spikejoule.importer.Model;
import spikejoule.importer.ModelFile;
import spikejoule.importer.ModelOptions;
import spikejoule.io.OutputFile;
import spikejoule.option.Options;
import spikejoule.report.Inspection;
import spikejoule.run.RunOptions;

/** The {@code inspect} command, which describes a model. Only a SANA-FE network needs the chip. */
@Command(
    name = "inspect",
    description = "Show a model's layers, their leaks, and what its file leaves unsaid.")
final class InspectCommand extends OptionCommand {
  @Parameters(
      paramLabel = "MODEL",
      description = "A NIR, Lava netx, SANA-FE or spikejoule network file.")
  Path model;

  InspectCommand() {
    super(RunOptions.CHIP, ModelOptions.GROUP, Outputs.JSON);
  }

  @Override
  void execute() throws IOException {
    Options options = options();
    ChipSource chip = options.get(RunOptions.CHIP);
    Model read = new ModelFile(model).read(new ModelOptions(options), chip.chip(), 0);
    Predicate<Path> isInput =
        file ->
            OutputFile.isAmong(file, chip.files())
                || OutputFile.same(file, model)
                || OutputFile.isAmong(file, read.files());
    try (Outputs outputs = outputs(isInput)) {
      Inspection inspection = Inspection.of(read);
      outputs.finish(inspection, inspection.warnings(), Inspection::text);
    }
  }
}
