package spikejoule.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import spikejoule.chip.ChipSource;
import spikejoule.chip.Chips;
import spikejoule.io.OutputFile;
import spikejoule.report.ChipSheet;

/** The {@code chips} command, which lists the presets or shows one chip. */
@Command(
    name = "chips",
    description = "List the presets, or show one chip's figures with their sources.")
final class ChipsCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "NAME|FILE", description = "A preset or a chip file.")
  @Nullable String name;

  @Mixin OutputFlags output;

  @Override
  public Integer call() throws IOException {
    if (name == null) {
      output.report(
          file -> false,
          () -> Chips.PRESETS.stream().map(Chips::load).map(ChipSheet::of).toList(),
          all -> List.of(),
          ChipSheet::list);
    } else {
      ChipSource chip = new ChipSource(name);
      output.report(
          file -> OutputFile.amongst(file, chip.files()),
          () -> ChipSheet.of(chip.chip()),
          one -> List.of(),
          ChipSheet::text);
    }
    return 0;
  }
}
