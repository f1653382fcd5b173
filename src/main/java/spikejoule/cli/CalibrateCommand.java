package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import spikejoule.chip.Chips;
import spikejoule.report.CalibrationTable;
import spikejoule.study.Calibration;
import spikejoule.study.Calibrator;

@Command(
    name = "calibrate",
    description = "Fit a chip's unit energies to measured runs, and write a chip file.")
final class CalibrateCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "RUNS.csv",
      description =
          "A column energy_j (or energy_uj and so on) per inference, with counts named as in the"
              + " JSON, or with columns model, input and any options.")
  Path table;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "OUT.yaml",
      description = "The chip file to write.")
  @Nullable Path target;

  @Option(
      names = "--chip",
      paramLabel = "NAME|FILE",
      description = "The chip to start from (default: loihi).")
  String chip = Chips.DEFAULT;

  @Mixin ModelFlags rules;
  @Mixin BinFlags bins;
  @Mixin OutputFlags output;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    Map<String, String> words = Flags.words(command);
    words.put("chip", chip);
    Calibrator calibrator = new Calibrator(table, words);
    try (StreamedOutputs files = new StreamedOutputs(calibrator::reads, output)) {
      Path written = target;
      if (written != null) {
        files.open(written).write(out -> out.write(calibrator.chipFile(written)));
      }
      output.report(
          calibrator::reads,
          calibrator::calibration,
          Calibration::warnings,
          found -> CalibrationTable.of(found) + (written == null ? "" : "wrote " + written + "\n"));
      files.commit();
    }
    return 0;
  }
}
