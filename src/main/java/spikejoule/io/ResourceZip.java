package spikejoule.io;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Gives some of the jar's own files a {@link Path}, by copying them to a temporary zip. Opening the
 * jar itself as a file system would index all its classes, and would need to write in its folder.
 */
public final class ResourceZip implements Closeable {
  private final Path zip = TempFiles.name(TempFiles.temporary(), "spikejoule-resources-");
  private final FileSystem files;

  public ResourceZip(List<String> names) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(
            new BufferedOutputStream(TempFiles.make(zip, Files::newOutputStream)))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (String name : names) {
        try (InputStream in = ResourceZip.class.getResourceAsStream("/" + name)) {
          out.putNextEntry(new ZipEntry(name));
          requireNonNull(in, name).transferTo(out);
        }
      }
    }
    files = FileSystems.newFileSystem(zip);
  }

  /** The zip itself. */
  public Path file() {
    return zip;
  }

  /** A file or folder, by its name in the jar. */
  public Path path(String name) {
    return files.getPath(name);
  }

  @Override
  public void close() throws IOException {
    files.close();
    TempFiles.delete(zip);
  }
}
