package spikejoule.trace;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.NpyWriter;
import spikejoule.support.OutputFile;

/**
 * An input as the user names it: a file, a folder or a zip, or one array of an {@code .npz}.
 *
 * @param array the name after the colon in {@code FILE.npz:NAME}
 * @param memory an array's bytes, if it is not in a file
 */
public record Source(Path path, @Nullable String array, @Nullable Supplier<InputStream> memory) {
  /** Reads something from an array. */
  public interface ArrayReader<T> {
    T read(NpyReader array) throws IOException;
  }

  public Source(Path path, @Nullable String array) {
    this(path, array, null);
  }

  /** An array that the caller holds. */
  public static Source of(double[][] rows) {
    int width = rows.length == 0 ? 0 : rows[0].length;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] content =
        BadInputException.within(
            "the input array",
            () -> {
              NpyWriter writer = new NpyWriter(bytes, NpyWriter.Type.F4, rows.length, width);
              for (double[] row : rows) {
                if (row.length != width) {
                  throw new BadInputException("its rows must be equally long");
                }
                for (double value : row) {
                  writer.add(value);
                }
              }
              writer.flush();
              return bytes.toByteArray();
            });
    return new Source(Path.of("array"), null, () -> new ByteArrayInputStream(content));
  }

  /** Reads it as one {@code .npy} file, or one array of an {@code .npz}. */
  public <T> T readArray(ArrayReader<T> reader) {
    try (Catalogue catalogue = new Catalogue(warning -> {})) {
      Member member = catalogue.list(this).get(0);
      return BadInputException.within(
          this,
          () -> {
            try (InputStream in = member.content().open()) {
              return reader.read(new NpyReader(in));
            }
          });
    } catch (IOException e) {
      throw BadInputException.of(e).in(this);
    }
  }

  public static Source parse(String text) {
    int colon = text.toLowerCase(Locale.ROOT).lastIndexOf(".npz:") + ".npz".length();
    return colon < ".npz".length()
        ? new Source(Path.of(text), null)
        : new Source(Path.of(text.substring(0, colon)), text.substring(colon + 1));
  }

  /** Whether it reads {@code file}, which is a real path. */
  public boolean holds(Path file) {
    if (!Files.isDirectory(path)) {
      return OutputFile.same(path, file);
    }
    return Catalogue.isInput(file.toString())
        && Stream.iterate(file, Objects::nonNull, Path::getParent)
            .anyMatch(folder -> OutputFile.same(path, folder));
  }

  @Override
  public String toString() {
    return array == null ? path.toString() : path + ":" + array;
  }
}
