package spikejoule.trace.event;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import spikejoule.io.InputFile;
import spikejoule.io.TextEncoding;
import spikejoule.support.BadInputException;

/** Reads the header that Prophesee's DAT and RAW files share, and picks the decoder it names. */
final class Prophesee {
  private static final Set<String> VGA_SYSTEMS = Set.of("21", "28", "35");
  private static final Set<String> HD_SYSTEMS = Set.of("26", "39", "48", "49", "50");
  private static final SensorSize HD = new SensorSize(1280, 720);
  private static final int MOST_KEYS = 1024;

  private Prophesee() {}

  /** Whether a header starts here. Metavision's CSV has one too, but has text after it. */
  static boolean hasHeader(byte[] start) {
    return InputFile.head(start).matches("(?s)% ?[a-zA-Z]{3}.*")
        && (!TextEncoding.isText(start)
            || new String(start, ISO_8859_1).matches("(%[^\n]{0,999}+\n){1,99}+"));
  }

  static Recording open(ByteInput in, ReadOptions options, ReaderNotes notes) throws IOException {
    Map<String, String> header = header(in);
    SensorSize sensor = sensor(header);
    EventFormat format = options.format() == null ? format(header, in) : options.format();
    return switch (format) {
      case EVT2 -> new Recording("EVT 2.0", sensor, new Evt2(in, Evt2.WordLayout.SINGLE));
      case EVT21 -> {
        boolean legacy = "legacy".equals(header.get("endianness"));
        Evt2.WordLayout words = legacy ? Evt2.WordLayout.MASK_LAST : Evt2.WordLayout.MASK_FIRST;
        yield new Recording("EVT 2.1", sensor, new Evt2(in, words));
      }
      case EVT3 -> new Recording("EVT 3.0", sensor, new Evt3(in));
      default -> {
        in.skip(header.isEmpty() ? 0 : 2); // The type and size of an event.
        yield new Recording("DAT", sensor, new Dat(in));
      }
    };
  }

  /** The header's keys and values in lower case, including those inside its format line. */
  private static Map<String, String> header(ByteInput in) throws IOException {
    Map<String, String> header = new HashMap<>();
    for (String line; (line = in.headerLine('%')) != null && !line.matches("% *end"); ) {
      for (String part : line.substring(1).toLowerCase(Locale.ROOT).split(";", -1)) {
        String[] pair = part.strip().split("[ =:]+", 2);
        if (header.size() < MOST_KEYS) {
          header.put(pair[0], pair.length > 1 ? pair[1] : "");
        }
      }
    }
    return header;
  }

  private static @Nullable SensorSize sensor(Map<String, String> header) {
    String system = header.getOrDefault("system_id", "");
    String geometry = header.get("geometry");
    if (header.containsKey("width") && header.containsKey("height")) {
      geometry = header.get("width") + "x" + header.get("height");
    }
    return geometry != null
        ? SensorSize.parse(geometry)
        : VGA_SYSTEMS.contains(system) ? SensorSize.VGA : HD_SYSTEMS.contains(system) ? HD : null;
  }

  private static EventFormat format(Map<String, String> header, ByteInput in) throws IOException {
    String name =
        header.getOrDefault("format", header.containsKey("evt") ? "evt" + header.get("evt") : "");
    byte[] next = in.peek(2);
    if (name.isEmpty()
        && next.length == 2
        && next[1] == Dat.RECORD_BYTES
        && (next[0] == 0 || next[0] == 12)) {
      return EventFormat.DAT;
    }
    return switch (name) {
      case "evt2", "evt2.0" -> EventFormat.EVT2;
      case "evt21", "evt2.1" -> EventFormat.EVT21;
      case "evt3", "evt3.0" -> EventFormat.EVT3;
      case "" ->
          throw in.fault(
              "the header names no encoding, and no DAT camera events follow it; --format evt2,"
                  + " evt21 or evt3 gives one");
      default ->
          throw new BadInputException(
              "the encoding '" + name + "' is unknown; EVT 2.0, 2.1 and 3.0 can be read");
    };
  }

  private static final class Dat extends RecordDecoder {
    static final int RECORD_BYTES = 8;

    Dat(ByteInput in) {
      super(in, RECORD_BYTES, LITTLE_ENDIAN);
    }

    @Override
    void decode(ByteBuffer buffer) {
      long time = unwrap(Integer.toUnsignedLong(buffer.getInt()), Integer.SIZE);
      int data = buffer.getInt();
      events.add(time, data & 0x3FFF, data >> 14 & 0x3FFF, data >>> 28 == 0 ? 0 : 1);
    }
  }
}
