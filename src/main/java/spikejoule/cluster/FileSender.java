package spikejoule.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.io.FileMirror;
import spikejoule.support.BadInputException;

/** Copies files to one worker, each once. Thread-safe. */
final class FileSender {
  private static final int LETTER_BYTES = 1 << 20;

  private enum Chunk {
    FOLDER,
    FIRST,
    NEXT
  }

  private final Set<Path> sent = new HashSet<>();
  private BinaryWriter message = new BinaryWriter();

  /** A path that leads nowhere is left out, and whoever reads it says so. */
  synchronized void send(TaskChannel line, List<Path> paths) {
    for (Path path : paths) {
      if (Files.exists(path) && !sent.contains(path)) {
        message = TaskChannel.Request.FILES.start();
        for (Path each : BadInputException.within(path, () -> walk(path))) {
          add(line, each);
        }
        flush(line);
        sent.add(path);
      }
    }
  }

  private static List<Path> walk(Path path) throws IOException {
    try (Stream<Path> tree = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return tree.toList();
    }
  }

  private void add(TaskChannel line, Path path) {
    if (Files.isDirectory(path)) {
      message.choice(Chunk.FOLDER).text(path.toString());
    } else if (Files.isRegularFile(path)) {
      try (InputStream in = Files.newInputStream(path)) {
        for (Chunk piece = Chunk.FIRST; ; piece = Chunk.NEXT) {
          byte[] bytes = in.readNBytes(LETTER_BYTES);
          if (message.choice(piece).text(path.toString()).bytes(bytes).size() >= LETTER_BYTES) {
            flush(line);
          }
          if (bytes.length < LETTER_BYTES) {
            return;
          }
        }
      } catch (IOException e) {
        throw BadInputException.of(e).in(path);
      }
    }
  }

  /** Waits for the worker's disk, so that neither end holds more than a letter. */
  private void flush(TaskChannel line) {
    line.request(message);
    message = TaskChannel.Request.FILES.start();
  }

  /** The worker's side. */
  static void receive(BinaryReader message, FileMirror mirror) throws IOException {
    while (message.hasMore()) {
      Chunk piece = message.choice(Chunk.class);
      if (piece == Chunk.FOLDER) {
        mirror.addFolder(message.text());
      } else {
        mirror.add(message.text(), piece == Chunk.FIRST, message.bytes());
      }
    }
  }
}
