package spikejoule.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Temporary files and folders. They go when this process ends or is interrupted. Their names hold
 * its number, so what a killed process leaves goes when the next one needs the same kind.
 * Thread-safe.
 */
public final class TempFiles {
  private static final Set<Path> LIVE = new HashSet<>();
  private static boolean ending;

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(TempFiles::end, "spikejoule-scratch"));
    } catch (IllegalStateException alreadyEnding) {
      ending = true;
    }
  }

  /** Makes a file or a folder. */
  public interface Maker<T> {
    T make(Path path) throws IOException;
  }

  private TempFiles() {}

  public static Path temporary() {
    return Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
  }

  /**
   * A name for this process to use in {@code folder}. Deletes those of processes that have ended.
   */
  public static Path name(Path folder, String prefix) {
    Pattern alike = Pattern.compile(Pattern.quote(prefix) + "(\\d{1,18})-\\d+\\.tmp");
    for (String name : Objects.requireNonNullElse(folder.toFile().list(), new String[0])) {
      Matcher parts = alike.matcher(name);
      if (parts.matches() && ProcessHandle.of(Long.parseLong(parts.group(1))).isEmpty()) {
        delete(folder.resolve(name));
      }
    }
    return folder.resolve(
        prefix
            + ProcessHandle.current().pid()
            + "-"
            + ThreadLocalRandom.current().nextInt(1 << 30)
            + ".tmp");
  }

  public static synchronized <T> T make(Path path, Maker<T> maker) throws IOException {
    if (ending) {
      throw new IOException("the program is ending");
    }
    T made = maker.make(path);
    LIVE.add(path);
    return made;
  }

  /** Deletes a file, or a folder with all that it holds, as far as it can. Follows no link. */
  public static void delete(Path path) {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (String name : Objects.requireNonNullElse(path.toFile().list(), new String[0])) {
        delete(path.resolve(name));
      }
    }
    path.toFile().delete();
    synchronized (TempFiles.class) {
      LIVE.remove(path);
    }
  }

  private static synchronized void end() {
    ending = true;
    List.copyOf(LIVE).forEach(TempFiles::delete);
  }
}
