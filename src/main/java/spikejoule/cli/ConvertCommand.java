package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import spikejoule.importer.ModelFile;
import spikejoule.importer.ModelOptions;
import spikejoule.importer.graph.NetworkWriter;
import spikejoule.io.OutputFile;
import spikejoule.support.BadInputException;

@Command(
    name = "convert",
    description = "Write a NIR or netx model as a spikejoule network file, with the same spikes.")
final class ConvertCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A NIR or netx file.")
  Path model;

  @Parameters(
      index = "1",
      paramLabel = "OUT.yaml",
      description = "Its arrays go to OUT.npz beside it.")
  Path target;

  @Mixin ModelFlags modelFlags;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    String name = String.valueOf(target.getFileName());
    if (!name.matches("(?i).+\\.ya?ml")) {
      throw new BadInputException(target + ": the name must end in .yaml");
    }
    Path archive = target.resolveSibling(name.substring(0, name.lastIndexOf('.')) + ".npz");
    if (Files.exists(archive) && !Files.exists(target)) {
      throw new BadInputException(
          archive
              + " exists and belongs to no network file of that name; move it, or choose another"
              + " name");
    }
    ModelOptions options = ModelOptions.parse(Flags.words(command), "--");
    NetworkWriter writer =
        ModelFile.withGraph(
            model, graph -> new NetworkWriter(graph, options, archive.getFileName().toString()));
    Predicate<Path> isInput =
        file -> OutputFile.same(file, model) || OutputFile.amongst(file, writer.model().files());
    try (OutputFile yaml = OutputFile.open(target, isInput);
        OutputFile arrays = OutputFile.open(archive, isInput)) {
      arrays.writeBytes(writer::writeArrays);
      yaml.write(out -> out.write(writer.yaml()));
      arrays.commit();
      yaml.commit();
    }
    OutputFlags.warn(command.commandLine().getErr(), writer.model().warnings());
    command.commandLine().getOut().println("wrote " + target + " and " + archive);
    return 0;
  }
}
