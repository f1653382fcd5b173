package spikejoule.importer.graph;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import spikejoule.io.Hdf5Access;
import spikejoule.io.MappedArray;
import spikejoule.io.hdf5.Hdf5Dataset;
import spikejoule.io.hdf5.Hdf5Group;
import spikejoule.io.hdf5.Hdf5Reader;
import spikejoule.io.hdf5.Hdf5Type;
import spikejoule.network.Shape;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/** Opens an HDF5 model file, passes it to the NIR or netx reader, and reads datasets for them. */
public final class Hdf5File {

  private Hdf5File() {}

  /** {@code input} is the shape of the input, for a file that leaves it open. */
  public static NodeGraph read(Path file, @Nullable Shape input) throws IOException {
    return Hdf5Access.reading(file, () -> graph(file, input));
  }

  private static NodeGraph graph(Path file, @Nullable Shape input) throws IOException {
    try (Hdf5Reader hdf = Hdf5Reader.open(file)) {
      Hdf5Fields root = new Hdf5Fields(hdf.root());
      if (root.group("node").isPresent()) {
        return NirFile.read(root, root.group("node").get());
      } else if (root.group("layer").isPresent()) {
        return NetxFile.read(root, root.group("layer").get(), input);
      }
      throw new BadInputException(
          "an HDF5 file, but neither NIR nor netx: it has no /node or /layer group");
    }
  }

  /** Empty if the dataset is absent or holds no text. A boolean is TRUE or FALSE. */
  static List<String> strings(Hdf5Group group, String name) {
    return dataset(group, name)
        .filter(dataset -> dataset.type().hasText())
        .map(dataset -> dataset.read().texts())
        .orElse(List.of());
  }

  static Optional<Tensor> tensor(Hdf5Group group, String name) {
    return dataset(group, name)
        .filter(dataset -> dataset.type().isNumber() && !dataset.type().hasText())
        .map(
            dataset ->
                new Tensor(
                    dataset.shape().stream().mapToInt(Long::intValue).toArray(),
                    numbers(dataset),
                    dataset.size() * dataset.type().bytes()));
  }

  private static Object numbers(Hdf5Dataset dataset) {
    int size = (int) dataset.size();
    Hdf5Type type = dataset.type();
    boolean single = type.bytes() <= (type.isWhole() ? Short.BYTES : Float.BYTES);

    if (MappedArray.suits(size)) {
      return BadInputException.within(
          dataset.path(), () -> MappedArray.of(size, single, dataset::forEach));
    } else if (single) {
      float[] floats = new float[size];
      int[] filled = {0};
      dataset.forEach(
          (block, count) -> {
            int first = filled[0];
            for (int i = 0; i < count; i++) {
              floats[first + i] = (float) block[i];
            }
            filled[0] += count;
          });
      return floats;
    }
    DoubleBuffer doubles = DoubleBuffer.allocate(size);
    dataset.forEach((block, count) -> doubles.put(block, 0, count));
    return doubles.array();
  }

  private static Optional<Hdf5Dataset> dataset(Hdf5Group group, String name) {
    if (group.member(name) instanceof Hdf5Dataset dataset && dataset.size() > 0) {
      Limit.ARRAY_VALUES.check(dataset.size(), dataset.path());
      return Optional.of(dataset);
    }
    return Optional.empty();
  }
}
