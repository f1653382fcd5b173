package spikejoule.trace;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.function.Consumer;
import spikejoule.support.BadInputException;
import spikejoule.support.InputFile;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * The headerless five-byte records of N-MNIST and N-Caltech101: x, y, polarity, 23 bits of time.
 */
final class AtisFormat {
  private static final int RECORD_BYTES = 5;
  private static final int OVERFLOW_ROW = 240;
  private static final int OVERFLOW_MICROS = 1 << 13;

  private AtisFormat() {}

  static boolean named(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith(".bin") || lower.endsWith(".bs2");
  }

  static Events read(InputStream in, Consumer<String> warnings) throws IOException {
    byte[] bytes = in.readNBytes((int) (Limit.EVENTS.most() + 1) * RECORD_BYTES);
    int records = bytes.length / RECORD_BYTES;
    Limit.EVENTS.check(records);
    InputFile.head(bytes);
    int left = bytes.length % RECORD_BYTES;
    if (records == 0) {
      throw new BadInputException("the file is cut short: it ends inside its first event");
    } else if (left != 0) {
      warnings.accept(
          "cut short: " + Words.count(left, "byte") + " after the last whole event ignored");
    }
    Events events = new Events(records);
    long offset = 0;
    for (int at = 0; at < records * RECORD_BYTES; at += RECORD_BYTES) {
      int y = bytes[at + 1] & 0xFF;
      if (y == OVERFLOW_ROW) {
        offset += OVERFLOW_MICROS;
      } else {
        int time =
            (bytes[at + 2] & 0x7F) << 16 | (bytes[at + 3] & 0xFF) << 8 | (bytes[at + 4] & 0xFF);
        events.add(offset + time, bytes[at] & 0xFF, y, bytes[at + 2] >> 7 & 1);
      }
    }
    return events;
  }
}
