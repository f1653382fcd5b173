package spikejoule.trace;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A file that holds input, alone or inside a folder or an archive.
 *
 * @param name how results name it
 * @param place how errors name it
 */
record Member(String name, String place, @Nullable String label, boolean array, Content content) {
  interface Content {
    InputStream open() throws IOException;
  }

  /** A member found at {@code name}, a path with forward slashes inside its folder or archive. */
  static Member inside(String name, String place, Content content) {
    String[] parts = name.split("/", -1);
    String label = parts.length > 1 ? parts[parts.length - 2] : null;
    return new Member(name, place, label, isArray(name), content);
  }

  static boolean isArray(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".npy");
  }
}
