package spikejoule.importer.graph;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import spikejoule.support.BadInputException;
import spikejoule.support.Hdf5;
import spikejoule.support.Limit;

/** Opens an HDF5 model file, hands it to the reader of its format, and reads its datasets. */
public final class Hdf5File {

  private Hdf5File() {}

  public static NodeGraph read(Path file) throws IOException {
    return Hdf5.reading(file, () -> graph(file));
  }

  private static NodeGraph graph(Path file) {
    try (HdfFile hdf = new HdfFile(file)) {
      if (hdf.getChildren().get("node") instanceof Group root) {
        return NirFile.read(root);
      } else if (hdf.getChildren().get("layer") instanceof Group layers) {
        return NetxFile.read(hdf, layers);
      }
      throw new BadInputException(
          "an HDF5 file, but neither NIR nor netx: it has no /node or /layer group");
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
