package spikejoule.trace;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.support.OutputFile;

/**
 * An input as the user names it: a file, a folder or a zip, or one array of an {@code .npz}.
 *
 * @param array the name after the colon in {@code FILE.npz:NAME}
 */
public record Source(Path path, @Nullable String array) {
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
