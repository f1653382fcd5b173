package spikejoule.io;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import spikejoule.support.BadInputException;
import spikejoule.support.FileNames;

/**
 * A worker's copy of another machine's files, laid out as they are there, in a private temporary
 * folder. No path leads out of it. Thread-safe.
 */
public final class FileMirror implements AutoCloseable {
  private static final Set<FileMirror> OPEN = ConcurrentHashMap.newKeySet();

  private final Path root;

  /** The other machine's working folder. Its final dot tells it from an absolute path there. */
  private final Path working;

  public FileMirror(String workingFolder) throws IOException {
    root = TempFiles.folder(TempFiles.temporary(), "spikejoule-worker-");
    if (Files.getFileStore(root).supportsFileAttributeView("posix")) {
      Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
    }
    working = under(root, workingFolder).resolve(".");
    OPEN.add(this);
  }

  private static Optional<FileMirror> around(Path path) {
    return OPEN.stream().filter(mirror -> path.startsWith(mirror.root)).findAny();
  }

  /** Resolves a path that is written in {@code file}, relative to the folder of that file. */
  public static Path beside(Path file, Path named) {
    String text = FileNames.text(named);
    Path plain = FileNames.sibling(file, text);
    return around(file)
        .map(mirror -> isAbsolute(text) ? mirror.place(text) : mirror.inside(plain))
        .orElse(plain);
  }

  /** A path as its user wrote it. */
  public static String shown(Path path) {
    String text = FileNames.text(path);
    return around(path).map(mirror -> mirror.restore(text)).orElse(text);
  }

  /** Where the copy of one of the other machine's files lies. */
  public Path place(String path) {
    return inside(under(isAbsolute(path) ? root : working, path));
  }

  private static boolean isAbsolute(String path) {
    return new File(path).isAbsolute();
  }

  private static Path under(Path folder, String path) {
    return FileNames.resolve(folder, path.replaceFirst("^/+", ""));
  }

  private Path inside(Path path) {
    if (!path.normalize().startsWith(root.normalize())) {
      throw new BadInputException(
          restore(FileNames.text(path)) + ": this path leads above the root folder");
    }
    return path;
  }

  /** A text with the other machine's paths in place of the copies'. */
  public String restore(String text) {
    return text.replace(FileNames.text(working) + File.separator, "")
        .replace(FileNames.text(root), "");
  }

  public void addFolder(String path) throws IOException {
    makeFolders(place(path));
  }

  /** Writes a chunk of a file: the first replaces the file, and later ones are appended. */
  public synchronized void add(String path, boolean first, byte[] bytes) throws IOException {
    Path file = place(path);
    makeFolders(requireNonNull(file.getParent()));
    Files.write(
        file,
        bytes,
        StandardOpenOption.CREATE,
        first ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
  }

  /** Makes folders one by one, because "a/../b" needs "a" too. The root is never made again. */
  private synchronized void makeFolders(Path folder) throws IOException {
    if (!folder.equals(root) && !Files.isDirectory(inside(folder))) {
      makeFolders(requireNonNull(folder.getParent()));
      if (!Files.isDirectory(folder)) {
        Files.createDirectory(folder);
      }
    }
  }

  @Override
  public synchronized void close() {
    OPEN.remove(this);
    TempFiles.delete(root);
  }
}
