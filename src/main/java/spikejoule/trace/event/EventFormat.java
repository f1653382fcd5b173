package spikejoule.trace.event;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import spikejoule.io.Hdf5Access;
import spikejoule.io.InputFile;
import spikejoule.io.NpyHeader;
import spikejoule.io.TextEncoding;
import spikejoule.io.TextTable;
import spikejoule.support.BadInputException;

/** Recognises an event file by its content, and opens it with the right reader. */
public final class EventFormat {
  private static final String GZIP = "\u001f\u008b\b";
  private static final String AEDAT = "#!AER-DAT";
  private static final Pattern ATIS_NAME = Pattern.compile("(?is).*\\.(bin|bs2)");
  private static final int FEWEST_RECORDS_TO_JUDGE = 8;

  private EventFormat() {}

  public static boolean isGzip(String head) {
    return head.startsWith(GZIP);
  }

  /** Whether a text file that lies among recordings is one. */
  public static boolean isEventText(InputStream in) throws IOException {
    try {
      return TextEvents.holdsEvents(new TextTable(in));
    } catch (BadInputException e) {
      return false;
    }
  }

  /**
   * The stream stays the caller's to close. Its name counts only where the content has no header.
   */
  public static Recording open(
      InputStream stream, String name, ReadOptions options, ReaderNotes notes) throws IOException {
    ByteInput in = new ByteInput(stream, notes);
    if (isGzip(InputFile.head(in.peek(InputFile.HEAD_BYTES)))) {
      in = new ByteInput(ExpansionLimit.gunzip(in.stream()), notes);
    }
    String head = InputFile.head(in.peek(InputFile.HEAD_BYTES));
    ReadOptions.Format format = options.format();
    if (format != null) {
      return open(format, in, options, notes);
    } else if (head.startsWith(AEDAT + "4")) {
      return Aedat4.open(in, options, notes);
    } else if (head.startsWith(AEDAT + "3")) {
      return Aedat3.open(in, notes);
    } else if (head.startsWith(AEDAT)) {
      return Aedat2.open(in, options, notes);
    } else if (head.startsWith(EsFile.MAGIC)) {
      return EsFile.open(in);
    } else if (head.startsWith(NpyHeader.MAGIC)) {
      return ArrayEvents.open(in.stream(), options, notes);
    } else if (head.startsWith(Hdf5Access.MAGIC) || head.startsWith("PK\3\4")) {
      throw new BadInputException(
          "an HDF5 file or archive cannot be read through a pipe or another archive; unpack it"
              + " first");
    }
    byte[] start = in.peek(TextEncoding.HEAD_BYTES);
    boolean text = TextEncoding.isText(start);
    // Metavision's CSV has such a header too, but text after it.
    if (head.matches("(?s)% ?[a-zA-Z]{3}.*")
        && (!text || new String(start, ISO_8859_1).matches("(%[^\n]{0,999}+\n){1,99}+"))) {
      return Prophesee.open(in, options);
    }
    return open(text ? ReadOptions.Format.TEXT : headerless(start, name), in, options, notes);
  }

  private static Recording open(
      ReadOptions.Format format, ByteInput in, ReadOptions options, ReaderNotes notes)
      throws IOException {
    return switch (format) {
      case ATIS -> Atis.open(in, options);
      case AEDAT2 -> Aedat2.open(in, options, notes);
      case NAS16 -> Aedat2.headerless(in, 2, options, notes);
      case NAS32 -> Aedat2.headerless(in, 4, options, notes);
      case DAT, EVT2, EVT21, EVT3 -> Prophesee.open(in, options);
      case TEXT -> TextEvents.open(in.stream(), options, notes);
    };
  }

  /** The size of record in which time runs forwards. */
  private static ReadOptions.Format headerless(byte[] start, String name) {
    if (runsForwards(start, Atis.RECORD_BYTES)) {
      return ReadOptions.Format.ATIS;
    } else if (runsForwards(start, 6)) {
      return ReadOptions.Format.NAS16;
    } else if (runsForwards(start, 8)) {
      return ReadOptions.Format.NAS32;
    } else if (ATIS_NAME.matcher(name).matches()) {
      return ReadOptions.Format.ATIS;
    }
    throw new BadInputException(
        "not a known kind of input: docs/recordings.md lists them, and --format names one that has"
            + " no header");
  }

  private static boolean runsForwards(byte[] start, int recordBytes) {
    ByteBuffer bytes = ByteBuffer.wrap(start);
    boolean atis = recordBytes == Atis.RECORD_BYTES;
    long[] times =
        IntStream.rangeClosed(1, start.length / recordBytes)
            .map(record -> bytes.getInt(record * recordBytes - Integer.BYTES))
            .filter(word -> !atis || word >>> 24 != Atis.OVERFLOW_ROW)
            .mapToLong(word -> atis ? word & 0x7FFFFF : Integer.toUnsignedLong(word))
            .toArray();
    long falls = IntStream.range(1, times.length).filter(i -> times[i] < times[i - 1]).count();
    return times.length >= FEWEST_RECORDS_TO_JUDGE
        && falls <= times.length / 20
        && LongStream.of(times).anyMatch(t -> t > times[0]);
  }
}
