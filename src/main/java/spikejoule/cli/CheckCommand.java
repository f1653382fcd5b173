package spikejoule.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import spikejoule.io.NpyWriter;
import spikejoule.io.OutputFile;
import spikejoule.io.OutputStreams;
import spikejoule.run.LayerCheck;
import spikejoule.support.BadInputException;
import spikejoule.support.FileNames;
import spikejoule.trace.Capture;
import spikejoule.trace.InputSource;

/**
 * Compares a model's layers with a capture of its framework, for the Python package. It writes the
 * differences as JSON, and the model's output as an array beside that.
 */
@Command(name = "check", hidden = true)
final class CheckCommand extends OptionCommand {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A network file.")
  Path model;

  @Parameters(index = "1", paramLabel = "CAPTURE", description = "A capture of its layers.")
  Path capture;

  CheckCommand() {
    super(Outputs.JSON);
  }

  @Override
  void execute() throws IOException {
    Path json = options(Outputs.GROUP).find(Outputs.JSON);
    if (json == null || OutputStreams.isStream(json)) {
      throw new BadInputException("check needs --json FILE, and writes the output beside it");
    } else if (!Capture.isNamed(capture)) {
      throw new BadInputException("check needs a .capture file").in(capture);
    }
    String array = FileNames.name(json).replaceFirst("\\.json$", "") + "-output.npy";
    LayerCheck check = ((Main) command.root().userObject()).check(model);
    InputSource input = new InputSource(capture, null);
    try (Outputs outputs = outputs(file -> OutputFile.same(file, model) || input.holds(file))) {
      OutputFile file = outputs.open(FileNames.sibling(json, array));
      LayerCheck.Outcome outcome = check.run(Capture.read(capture));
      file.writeBytes(out -> write(outcome, out));
      outputs.finish(new LayerCheck.Report(outcome.layers(), array), List.of(), report -> "");
    }
  }

  private static void write(LayerCheck.Outcome outcome, OutputStream out) throws IOException {
    NpyWriter writer =
        new NpyWriter(
            out, NpyWriter.Type.F4, outcome.outputs().size(), outcome.steps(), outcome.size());
    for (float[] sample : outcome.outputs()) {
      for (float value : sample) {
        writer.add(value);
      }
    }
    writer.flush();
  }
}
