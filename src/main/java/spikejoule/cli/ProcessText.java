package spikejoule.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.List;
import spikejoule.support.FileNames;

/** Decodes this process's arguments and encodes what it prints, in any locale. */
final class ProcessText {
  /** The locale's encoding. ASCII only says that no locale is set, so UTF-8 stands in for it. */
  static final Charset CHARSET =
      Charset.defaultCharset().equals(US_ASCII) ? UTF_8 : Charset.defaultCharset();

  private ProcessText() {}

  /** The arguments, with any bytes that Java lost read again from the operating system. */
  static String[] arguments(String[] decoded) {
    if (!FileNames.isLossy(String.join(" ", decoded))) {
      return decoded;
    }
    List<byte[]> words = FileNames.wordsOfProcess("cmdline");
    String[] whole = decoded.clone();
    // The arguments are the last words, unless Java took them from an @file.
    int first = words.size() - decoded.length;
    for (int i = Math.max(0, -first); i < whole.length; i++) {
      byte[] bytes = words.get(first + i);
      if (new String(bytes, FileNames.LOCALE).equals(decoded[i])) {
        whole[i] = FileNames.decode(bytes);
      }
    }
    return whole;
  }
}
