package spikejoule.cli;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import spikejoule.chip.ChipSource;
import spikejoule.chip.Chips;
import spikejoule.io.OutputFile;
import spikejoule.report.ChipSheet;

/** The {@code chips} command, which lists the presets or shows one chip. */
@Command(
    name = "chips",
    description = "List the presets, or show one chip's figures with their sources.")
final class ChipsCommand extends OptionCommand {
  @Parameters(arity = "0..1", paramLabel = "NAME|FILE", description = "A preset or a chip file.")
  @Nullable String name;

  ChipsCommand() {
    super(Outputs.JSON);
  }

  @Override
  void execute() throws IOException {
    ChipSource chip = name == null ? null : new ChipSource(name);
    try (Outputs outputs =
        outputs(file -> chip != null && OutputFile.isAmong(file, chip.files()))) {
      if (chip == null) {
        outputs.finish(
            Chips.PRESETS.stream().map(Chips::load).map(ChipSheet::of).toList(),
            List.of(),
            ChipSheet::list);
      } else {
        outputs.finish(ChipSheet.of(chip.chip()), List.of(), ChipSheet::text);
      }
    }
  }
}
