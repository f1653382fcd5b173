package spikejoule.importer;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.zip.GZIPInputStream;
import spikejoule.chip.Chip;
import spikejoule.importer.graph.GraphCompiler;
import spikejoule.importer.graph.Hdf5File;
import spikejoule.importer.graph.NetworkFile;
import spikejoule.importer.graph.NodeGraph;
import spikejoule.importer.graph.Rescoring;
import spikejoule.importer.sanafe.SanaFeImporter;
import spikejoule.importer.sanafe.UnsupportedUnitException;
import spikejoule.io.Hdf5Access;
import spikejoule.io.InputFile;
import spikejoule.io.Yaml;
import spikejoule.support.BadInputException;

/** A model file of any known format, which is recognised by its content. Thread-safe. */
public final class ModelFile {

  private static final String GZIP = "\u001f\u008b";
  private static final String NOT_A_MODEL =
      "not a NIR, netx, SANA-FE or spikejoule network; export it with its framework's NIR exporter";

  /** More than the fields of a scoring take in a network file. */
  private static final int MOST_SCORING_BYTES = 100;

  private final Path file;

  /** The YAML that {@link #otherFiles} parsed. It is kept for reading unless memory is short. */
  private volatile SoftReference<Yaml> parsed = new SoftReference<>(null);

  public ModelFile(Path file) {
    this.file = file;
  }

  public Path path() {
    return file;
  }

  /**
   * Reads the model. Only a SANA-FE network uses the chip, for its units, and the seed, for input.
   */
  public Model read(ModelOptions options, Chip chip, long seed) {
    try {
      return read(
          options,
          graph -> GraphCompiler.compile(graph, options),
          root -> SanaFeImporter.read(root, options, chip, seed));
    } catch (UnsupportedUnitException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Hands the file to {@code then} as a graph of nodes. A SANA-FE network is refused. */
  public <T> T withGraph(ModelOptions options, Function<NodeGraph, T> then) {
    return read(
        options,
        then,
        root -> {
          throw new BadInputException(
              "a SANA-FE network cannot be converted, because it is tied to its mapping; it runs as"
                  + " it is");
        });
  }

  /** The files that it names. Empty if it is unreadable, which {@link #read} will report. */
  public List<Path> otherFiles() {
    try {
      return BadInputException.within(
          file,
          () -> {
            String head = InputFile.head(file);
            if (Hdf5Access.isHdf5(file)) {
              return List.of();
            }
            Yaml root = yaml(head);
            parsed = new SoftReference<>(root);
            return NetworkFile.arrays(file, root);
          });
    } catch (BadInputException unreadable) {
      return List.of();
    }
  }

  /**
   * Returns this file's model without reading its arrays, if it lies beside a network file that
   * gave {@code model} and differs from that only in how the output is scored.
   */
  public Optional<Model> rescoring(Path other, Model model) {
    try {
      if (!file.resolveSibling(other.getFileName()).equals(other)
          || !Files.isRegularFile(file)
          || Math.abs(Files.size(file) - Files.size(other)) > MOST_SCORING_BYTES
          || Hdf5Access.isHdf5(other)
          || model.network().outputs().size() > 1) {
        return Optional.empty();
      }
      return Rescoring.between(
              new ModelFile(other).yaml(InputFile.head(other)),
              yaml(InputFile.head(file)),
              model.network().outputSize())
          .map(model::with);
    } catch (IOException | BadInputException unreadable) {
      return Optional.empty(); // Reading it in full says what is wrong.
    }
  }

  private <T> T read(
      ModelOptions options, Function<NodeGraph, T> ofGraph, Function<Yaml, T> ofSanaFe) {
    return BadInputException.within(
        file,
        () -> {
          String head = InputFile.head(file);
          if (Hdf5Access.isHdf5(file)) {
            return ofGraph.apply(Hdf5File.read(file, options.inputShape()));
          }
          Yaml root = yaml(head);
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

  private Yaml yaml(String head) throws IOException {
    Yaml kept = parsed.get();
    if (kept != null) {
      return kept;
    }
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = head.startsWith(GZIP) ? new GZIPInputStream(raw, 1 << 16) : raw) {
      return Yaml.read(in);
    } catch (BadInputException e) {
      boolean named = file.toString().matches("(?i).*\\.ya?ml(\\.gz)?");
      throw named ? e : new BadInputException(NOT_A_MODEL, e);
    }
  }
}
