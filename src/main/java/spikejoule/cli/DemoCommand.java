package spikejoule.cli;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import spikejoule.trace.InputSource;

@Command(
    name = "demo",
    description = "Run the built-in digit classifier on ten emulated recordings.")
final class DemoCommand implements Callable<Integer> {
  // As the classifier was trained: see tools/demo/train.py.
  private static final String BIN = "10ms";
  private static final String STEPS = "30";

  @Mixin ChipFlags chip;
  @Mixin ModelFlags rules;
  @Mixin TuningFlags tuning;
  @Mixin MappingFlags mapping;
  @Mixin SampleFlags samples;
  @Mixin BinFlags bins;
  @Mixin ReplayFlags replay;
  @Mixin RunOutputs outputs;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException, URISyntaxException {
    Path code = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (FileSystem jar = Files.isDirectory(code) ? null : FileSystems.newFileSystem(code)) {
      Path root = (jar == null ? code : jar.getPath("")).resolve("spikejoule");
      List<InputSource> recordings = List.of(new InputSource(root.resolve("traces/digits"), null));
      Map<String, String> words = Flags.words(command);
      words.putIfAbsent("like", "snntorch");
      words.putIfAbsent("steps", STEPS);
      if (!bins.given()) {
        words.put("bin", BIN);
      }
      outputs.run(command, root.resolve("models/digits.nir"), recordings, words);
    }
    OutputFlags output = outputs.output;
    output.err().println("\nThe same from the checkout, as a start for your own model:");
    output
        .err()
        .println(
            "  ./spikejoule run models/digits.nir traces/digits --like snntorch --bin "
                + BIN
                + " --steps "
                + STEPS);
    return 0;
  }
}
