package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import spikejoule.trace.Source;

@Command(
    name = "run",
    description = "Run a model on recordings, and report energy and latency per inference.")
final class RunCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A NIR, Lava netx, SANA-FE or spikejoule network file.")
  Path model;

  @Parameters(
      index = "1..*",
      paramLabel = "INPUT",
      description =
          "An N-MNIST .bin file, a folder or zip of them (folder names are labels), a .npy, or"
              + " FILE.npz:NAME. None means one silent sample.")
  List<String> inputs = List.of();

  @Option(
      names = "--bin",
      paramLabel = "TIME",
      description = "How much of a recording makes one step (default: 1ms).")
  String bin = "1ms";

  @Option(names = "--steps", paramLabel = "N", description = "Cut or pad each sample to N steps.")
  @Nullable Long steps;

  @Option(
      names = "--encode",
      paramLabel = "direct|bias",
      description =
          "For static arrays: repeat the values at each step, or make them the first layer's bias.")
  @Nullable String encode;

  @Mixin ModelFlags modelFlags;
  @Mixin RunFlags runFlags;
  @Mixin OutputFlags output;

  @Override
  public Integer call() throws IOException {
    Map<String, String> words =
        ModelFlags.given(List.of("bin", "steps", "encode"), bin, steps, encode);
    words.putAll(modelFlags.words());
    runFlags.run(model, inputs.stream().map(Source::parse).toList(), words, output);
    return 0;
  }
}
