package spikejoule.trace.event;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads jAER's AEDAT 1.0 and 2.0: big-endian records of an address and a time. The chip that made
 * the recording decides what an address means.
 */
final class Aedat2 extends RecordDecoder {
  private static final int DVS128_SYNC = 1 << 15;
  private static final int DAVIS_NOT_AN_EVENT = 1 << 31 | 1 << 10;

  private final boolean shortAddresses;
  private final ReadOptions.Layout layout;
  private final TimestampUnit tick;

  private Aedat2(ByteInput in, int addressBytes, ReadOptions.Layout layout, ReadOptions options) {
    super(in, addressBytes + Integer.BYTES, BIG_ENDIAN);
    this.shortAddresses = addressBytes == 2;
    this.layout = layout;
    this.tick = Objects.requireNonNullElse(options.tick(), TimestampUnit.MICROSECOND);
  }

  /** Reads the header. Version 1.0 differs only in its two-byte addresses. */
  static Recording open(ByteInput in, ReadOptions options, ReaderNotes notes) throws IOException {
    boolean versionOne = false;
    String chip = "";
    for (String line;
        (line = in.headerLine('#')) != null && !line.equalsIgnoreCase("#End Of ASCII Header"); ) {
      versionOne |= line.startsWith("#!AER-DAT1");
      if (chip.isEmpty() && line.matches("# *AEChip:.*")) {
        chip = line.substring(line.indexOf(':') + 1).strip();
      }
    }
    SensorSize sensor = SensorSize.named(chip);
    ReadOptions.Layout layout = options.layout();
    if (layout == null) {
      layout = layoutOf(chip.toLowerCase(Locale.ROOT), options.sensor());
    }
    if (layout == null) {
      layout = ReadOptions.Layout.DVS128;
      notes.warn(
          (chip.isEmpty() ? "the header names no chip" : "the chip '" + chip + "' is unknown")
              + ", so a DVS128 was assumed; --sensor names another");
    }
    return recording(
        versionOne ? "AEDAT 1.0" : "AEDAT 2.0",
        layout == ReadOptions.Layout.DVS128 ? SensorSize.DVS128 : sensor,
        new Aedat2(in, versionOne ? 2 : 4, layout, options));
  }

  private static ReadOptions.@Nullable Layout layoutOf(String chip, @Nullable SensorSize given) {
    if (chip.contains("davis")) {
      return ReadOptions.Layout.DAVIS;
    } else if (SensorSize.DVS128.equals(SensorSize.named(chip))) {
      return ReadOptions.Layout.DVS128;
    } else if (chip.contains("cochlea") || (given != null && given.height() == 1)) {
      return ReadOptions.Layout.COCHLEA;
    } else if (given == null) {
      return null;
    }
    return Math.max(given.width(), given.height()) > SensorSize.DVS128.width()
        ? ReadOptions.Layout.DAVIS
        : ReadOptions.Layout.DVS128;
  }

  static boolean hasRisingTimes(byte[] start, int addressBytes) {
    return mostlyRise(lastWords(start, addressBytes + Integer.BYTES).toArray());
  }

  static Recording openNas16(ByteInput in, ReadOptions options, ReaderNotes notes) {
    return headerless(in, 2, options, notes);
  }

  static Recording openNas32(ByteInput in, ReadOptions options, ReaderNotes notes) {
    return headerless(in, 4, options, notes);
  }

  /** A file with no header, as the recorders of NAS cochleas write it. */
  private static Recording headerless(
      ByteInput in, int addressBytes, ReadOptions options, ReaderNotes notes) {
    if (options.layout() == null) {
      notes.warn("it has no header, so a NAS cochlea was assumed; --sensor names another");
    }
    if (options.tick() == null) {
      notes.warn("a tick of 1us was assumed; --time-unit gives another, such as 0.2us or 0.08us");
    }
    ReadOptions.Layout layout =
        Objects.requireNonNullElse(options.layout(), ReadOptions.Layout.NAS);
    String format = "AEDAT without header, " + 8 * addressBytes + "-bit addresses";
    return recording(format, null, new Aedat2(in, addressBytes, layout, options));
  }

  private static Recording recording(String format, @Nullable SensorSize sensor, Aedat2 decoder) {
    boolean channels = decoder.layout == ReadOptions.Layout.COCHLEA;
    boolean audio = channels || decoder.layout == ReadOptions.Layout.NAS;
    return new Recording(format, audio ? null : sensor, !channels, audio, decoder);
  }

  @Override
  void decode(ByteBuffer buffer) {
    int address = shortAddresses ? buffer.getChar() : buffer.getInt();
    long time = tick.of(unwrap(Integer.toUnsignedLong(buffer.getInt()), Integer.SIZE));
    switch (layout) {
      case DVS128 -> {
        if ((address & DVS128_SYNC) == 0) {
          events.add(time, address >> 1 & 0x7F, address >> 8 & 0x7F, ~address & 1);
        }
      }
      case DAVIS -> {
        if ((address & DAVIS_NOT_AN_EVENT) == 0) {
          events.add(time, address >> 12 & 0x3FF, address >> 22 & 0x1FF, address >> 11 & 1);
        }
      }
      case COCHLEA -> events.add(time, address, 0, 0);
      case NAS -> events.add(time, address >> 1, 0, address & 1);
    }
  }
}
