package spikejoule.cli;

import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Parameters;
import spikejoule.trace.InputSource;

/** The positional arguments of a command that runs a model: the model and its inputs. */
final class RunArguments {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A NIR, Lava netx, SANA-FE or spikejoule network file.")
  Path model;

  @Parameters(
      index = "1..*",
      paramLabel = "INPUT",
      description = {
        "An event file, or a folder or zip of them (folder names are labels).",
        "An array: FILE.npy or FILE.npz:NAME.",
        "- for standard input. None means one silent sample."
      })
  List<String> inputs = List.of();

  List<InputSource> sources() {
    return inputs.stream().map(InputSource::parse).toList();
  }
}
