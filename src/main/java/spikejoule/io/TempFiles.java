package spikejoule.io;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import spikejoule.support.FileNames;

/**
 * Makes temporary files and folders, and deletes them when this process ends or is interrupted.
 * Names hold the process id, so a later process deletes what a killed one left. Thread-safe.
 */
public final class TempFiles {
  private static final Set<Path> LIVE = new HashSet<>();
  private static boolean ending;

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(TempFiles::end, "spikejoule-cleanup"));
    } catch (IllegalStateException alreadyEnding) {
      ending = true;
    }
  }

  /** Makes a file or a folder. */
  interface Maker<T> {
    T make(Path path) throws IOException;
  }

  private TempFiles() {}

  public static Path temporary() {
    return FileNames.path(System.getProperty("java.io.tmpdir")).toAbsolutePath();
  }

  /** Picks a name in {@code folder}, and deletes files with this prefix whose process has ended. */
  static Path name(Path folder, String prefix) {
    Pattern alike = Pattern.compile(Pattern.quote(prefix) + "(\\d{1,18})-\\d+\\.tmp");
    for (Path file : list(folder)) {
      Matcher parts = alike.matcher(FileNames.name(file));
      if (parts.matches() && ProcessHandle.of(Long.parseLong(parts.group(1))).isEmpty()) {
        delete(file);
      }
    }
    int random = ThreadLocalRandom.current().nextInt(1 << 30);
    return FileNames.resolve(
        folder, prefix + ProcessHandle.current().pid() + "-" + random + ".tmp");
  }

  /** Makes a folder in {@code parent}, whose name begins with {@code prefix}. */
  public static Path folder(Path parent, String prefix) throws IOException {
    return make(name(parent, prefix), Files::createDirectory);
  }

  /** What a folder holds, or nothing if it cannot be read. */
  static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** A file for a library that takes no path. If the locale cannot spell it, it is a link to it. */
  public static File asFile(Path path) throws IOException {
    if (!FileNames.isLossy(path.toString())) {
      return path.toFile();
    }
    return make(
            name(temporary(), "spikejoule-link-"),
            link -> Files.createSymbolicLink(link, path.toAbsolutePath()))
        .toFile();
  }

  static synchronized <T> T make(Path path, Maker<T> maker) throws IOException {
    if (ending) {
      throw new IOException("the program is ending");
    }
    T made = maker.make(path);
    LIVE.add(path);
    return made;
  }

  /** Deletes a file, or a folder with all that it holds, as far as it can. Follows no link. */
  static void delete(Path path) {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      list(path).forEach(TempFiles::delete);
    }
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // It stays, and a later process tries again.
    }
    synchronized (TempFiles.class) {
      LIVE.remove(path);
    }
  }

  private static synchronized void end() {
    ending = true;
    List.copyOf(LIVE).forEach(TempFiles::delete);
  }
}
