package spikejoule.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import spikejoule.support.BadInputException;

/** Reads the first bytes of a user's file, and refuses a folder, empty file or Git LFS pointer. */
public final class InputFile {
  public static final int HEAD_BYTES = 64;

  private InputFile() {}

  /** The first bytes, one character each, by which a format can be recognised. */
  public static String head(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException("this is a folder, and a file is needed");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return head(in.readNBytes(HEAD_BYTES));
    } catch (IOException e) {
      throw BadInputException.of(e);
    }
  }

  public static String head(byte[] content) {
    if (content.length == 0) {
      throw new BadInputException("the file is empty");
    }
    String head =
        new String(content, 0, Math.min(content.length, HEAD_BYTES), StandardCharsets.ISO_8859_1);
    if (head.startsWith("version https://git-lfs")) {
      throw new BadInputException("this is a Git LFS pointer; fetch the file with 'git lfs pull'");
    }
    return head;
  }
}
