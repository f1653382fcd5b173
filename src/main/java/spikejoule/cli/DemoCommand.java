package spikejoule.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import spikejoule.importer.Framework;
import spikejoule.importer.ModelOptions;
import spikejoule.io.ResourceZip;
import spikejoule.option.Options;
import spikejoule.run.AdviceTrials;
import spikejoule.run.Settings;
import spikejoule.trace.Binning;
import spikejoule.trace.InputOptions;
import spikejoule.trace.InputSource;
import spikejoule.trace.ReplayOptions;

/** The {@code demo} command, which runs a model and recordings that are inside the jar. */
@Command(
    name = "demo",
    description = "Run the built-in digit classifier on ten emulated recordings.")
final class DemoCommand extends SingleRunCommand {
  static final String MODEL = "spikejoule/models/digits.nir";
  private static final String RECORDINGS = "spikejoule/traces/digits";

  // As the classifier was trained: see tools/demo/train.py.
  private static final String BIN = "10ms";
  private static final long STEPS = 30;

  DemoCommand() {
    super(Settings.BASIC, ReplayOptions.GROUP, AdviceTrials.GROUP);
  }

  /** The recordings' names in the jar. */
  static List<String> recordings() {
    return IntStream.range(0, 10).mapToObj(i -> RECORDINGS + "/" + i + "/saccades.bin").toList();
  }

  @Override
  void execute() throws IOException {
    List<String> files = new ArrayList<>(recordings());
    files.add(MODEL);
    try (ResourceZip zip = new ResourceZip(files)) {
      List<InputSource> recordings = List.of(new InputSource(zip.path(RECORDINGS), null));
      Options usual =
          Options.NONE.with(ModelOptions.LIKE, Framework.SNNTORCH).with(InputOptions.STEPS, STEPS);
      Options options = options().over(usual);
      options = Binning.isGiven(options) ? options : options.withText(Binning.BIN, BIN);
      run(zip.path(MODEL), recordings, Settings.of(options));
    }
    PrintWriter err = command.commandLine().getErr();
    err.println("\nThe same from the checkout, as a start for your own model:");
    err.println(
        "  ./spikejoule run models/digits.nir traces/digits --like snntorch --bin %s --steps %s"
            .formatted(BIN, STEPS));
  }
}
