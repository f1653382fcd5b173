package spikejoule.importer.graph;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/** Opens an HDF5 model file, hands it to the reader of its format, and reads its datasets. */
public final class Hdf5File {
  /** Deflate packs about a thousand times at best, and a byte may be read as a double. */
  private static final int MOST_EXPANSION = 1 << 13;

  private Hdf5File() {}

  public static NodeGraph read(Path file) throws IOException {
    try (HdfFile hdf = new HdfFile(file)) {
      if (hdf.getChildren().get("node") instanceof Group root) {
        return NirFile.read(root);
      } else if (hdf.getChildren().get("layer") instanceof Group layers) {
        return NetxFile.read(hdf, layers);
      }
      throw new BadInputException(
          "an HDF5 file, but neither NIR nor netx: it has no /node or /layer group");
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      // The library reports a damaged file by whatever exception its parser happens to meet.
      throw new BadInputException(
          "the HDF5 file is damaged or cut short (" + e.getMessage() + ")", e);
    } catch (OutOfMemoryError e) {
      // It also allocates whatever size a damaged header claims.
      if (Files.size(file) < Runtime.getRuntime().maxMemory() / MOST_EXPANSION) {
        throw new BadInputException(
            "the HDF5 file is damaged: it claims more data than it can hold", e);
      }
      throw e;
    }
  }

  /** Empty if the dataset is absent or holds no text. */
  static List<String> strings(Group group, String name) {
    return dataset(group, name).map(Hdf5File::flat).orElse(null) instanceof String[] words
        ? List.of(words)
        : List.of();
  }

  static Optional<Tensor> tensor(Group group, String name) {
    return dataset(group, name)
        .filter(
            dataset ->
                dataset.getJavaType().isPrimitive()
                    || Number.class.isAssignableFrom(dataset.getJavaType()))
        .map(
            dataset ->
                new Tensor(dataset.getDimensions(), flat(dataset), dataset.getSizeInBytes()));
  }

  private static Optional<Dataset> dataset(Group group, String name) {
    return group.getChildren().get(name) instanceof Dataset dataset
            && !dataset.isEmpty()
            && dataset.getSize() > 0
        ? Optional.of(dataset)
        : Optional.empty();
  }

  private static Object flat(Dataset dataset) {
    double size = IntStream.of(dataset.getDimensions()).asDoubleStream().reduce(1, (a, b) -> a * b);
    Limit.ARRAY_VALUES.check(size, dataset.getPath());
    if (!dataset.isScalar()) {
      return dataset.getDataFlat();
    }
    Object value = dataset.getData();
    if (value instanceof Float single) {
      return new float[] {single};
    }
    return value instanceof Number number
        ? new Number[] {number}
        : new String[] {String.valueOf(value)};
  }
}
