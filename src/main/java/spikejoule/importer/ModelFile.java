package spikejoule.importer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.zip.GZIPInputStream;
import spikejoule.chip.Chip;
import spikejoule.importer.graph.GraphCompiler;
import spikejoule.importer.graph.Hdf5File;
import spikejoule.importer.graph.NetworkFile;
import spikejoule.importer.graph.NodeGraph;
import spikejoule.importer.sanafe.SanaFeImporter;
import spikejoule.io.Hdf5Access;
import spikejoule.io.InputFile;
import spikejoule.io.Yaml;
import spikejoule.support.BadInputException;

/** Reads a model file of any known format, which it recognises by content. */
public final class ModelFile {

  private static final String GZIP = "\u001f\u008b";
  private static final String NOT_A_MODEL =
      "not a NIR, netx, SANA-FE or spikejoule network; export it with its framework's NIR exporter";

  private ModelFile() {}

  /** A SANA-FE network names units of the chip, and may draw random input from the seed. */
  public static Model read(Path file, ModelOptions options, Chip chip, long seed) {
    return read(
        file,
        graph -> GraphCompiler.compile(graph, options),
        root -> SanaFeImporter.read(root, options, chip, seed));
  }

  /** Hands the file to {@code then} as a graph of nodes, which any but a SANA-FE network is. */
  public static <T> T withGraph(Path file, Function<NodeGraph, T> then) {
    return read(
        file,
        then,
        root -> {
          throw new BadInputException(
              "a SANA-FE network cannot be converted, because it is tied to its mapping; it runs as"
                  + " it is");
        });
  }

  /**
   * The other files that reading it would need. None if it is itself unreadable, which reading it
   * says.
   */
  public static List<Path> filesOf(Path file) {
    try {
      return BadInputException.within(
          file,
          () -> {
            String head = InputFile.head(file);
            return head.startsWith(Hdf5Access.MAGIC)
                ? List.of()
                : NetworkFile.arrays(file, yaml(file, head.startsWith(GZIP)));
          });
    } catch (BadInputException unreadable) {
      return List.of();
    }
  }

  private static <T> T read(Path file, Function<NodeGraph, T> ofGraph, Function<Yaml, T> ofSanaFe) {
    return BadInputException.within(
        file,
        () -> {
          String head = InputFile.head(file);
          if (head.startsWith(Hdf5Access.MAGIC)) {
            return ofGraph.apply(Hdf5File.read(file));
          }
          Yaml root = yaml(file, head.startsWith(GZIP));
          Predicate<String> has = key -> root.isMap() && root.find(key).isPresent();
          if (has.test("architecture") || has.test("prices")) {
            throw new BadInputException(
                "this describes a chip, not a network; pass it with --chip");
          } else if (has.test("network")) {
            return ofSanaFe.apply(root);
          } else if (has.test("nodes") || has.test("format")) {
            return ofGraph.apply(NetworkFile.read(file, root));
          }
          throw new BadInputException(NOT_A_MODEL);
        });
  }

  private static Yaml yaml(Path file, boolean gzipped) throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = gzipped ? new GZIPInputStream(raw, 1 << 16) : raw) {
      return Yaml.read(in);
    } catch (BadInputException e) {
      boolean named = file.toString().matches("(?i).*\\.ya?ml(\\.gz)?");
      throw named ? e : new BadInputException(NOT_A_MODEL, e);
    }
  }
}
