package spikejoule.importer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import spikejoule.chip.Chip;
import spikejoule.importer.nir.NirImporter;
import spikejoule.importer.sanafe.SanaFeImporter;
import spikejoule.support.BadInputException;
import spikejoule.support.InputFile;
import spikejoule.support.Yaml;

/** Reads a model file of any known format, which it recognises by content. */
public final class Models {
  private static final String HDF5 = "\u0089HDF";
  private static final String GZIP = "\u001f\u008b";
  private static final String NOT_A_MODEL =
      "not a NIR file or a SANA-FE network; export the network with its framework's NIR exporter";

  private Models() {}

  /** A SANA-FE network names units of the chip, and may draw random input from the seed. */
  public static Model read(Path file, ModelOptions options, Chip chip, long seed) {
    return BadInputException.within(
        file,
        () -> {
          String head = InputFile.head(file);
          if (head.startsWith(HDF5)) {
            return NirImporter.read(file, options);
          }
          Yaml root = yaml(file, head.startsWith(GZIP));
          if (root.isMap() && root.find("architecture").isPresent()) {
            throw new BadInputException(
                "this describes a chip, not a network; pass it with --chip");
          } else if (!root.isMap() || root.find("network").isEmpty()) {
            throw new BadInputException(NOT_A_MODEL);
          }
          return SanaFeImporter.read(root, options, chip, seed);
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
