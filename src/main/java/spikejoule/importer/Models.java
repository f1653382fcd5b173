package spikejoule.importer;

import java.nio.file.Path;
import spikejoule.importer.nir.NirImporter;
import spikejoule.support.BadInputException;
import spikejoule.support.InputFile;

/** Reads a model file of any known format, which it recognises by content. */
public final class Models {
  private static final String HDF5 = "\u0089HDF";

  private Models() {}

  public static Model read(Path file, ModelOptions options) {
    return BadInputException.within(
        file,
        () -> {
          if (!InputFile.head(file).startsWith(HDF5)) {
            throw new BadInputException(
                "not a NIR file, which is HDF5; export the network with its framework's NIR"
                    + " exporter");
          }
          return NirImporter.read(file, options);
        });
  }
}
