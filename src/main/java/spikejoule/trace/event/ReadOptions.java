package spikejoule.trace.event;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/**
 * What the user says of an event file that it does not say itself. Null leaves it to the reader.
 *
 * @param layout how an AEDAT 2.0 address is laid out
 * @param columns the names of a table's columns, in order
 * @param tick the microseconds in one unit of the stored times
 * @param stream which stream of an AEDAT 4 file to read
 */
public record ReadOptions(
    @Nullable EventFormat format,
    @Nullable SensorSize sensor,
    @Nullable Layout layout,
    @Nullable List<String> columns,
    @Nullable TimestampUnit tick,
    @Nullable Long stream) {

  /** The address layouts of AEDAT 2.0. */
  public enum Layout {
    DVS128,
    DAVIS,
    /** The whole address is a channel. */
    COCHLEA,
    /** A pair of addresses, OFF and ON, is a channel. */
    NAS
  }

  private static final List<String> SENSORS =
      List.of("dvs128", "davis240", "davis346", "davis640", "cochlea", "nas", "WIDTHxHEIGHT");

  private static EventFormat parseFormat(String word) {
    List<EventFormat> formats = EventFormat.selectable();
    return formats.stream()
        .filter(format -> Words.of(format).equalsIgnoreCase(word))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    Words.unknown("value", word, formats.stream().map(Words::of).toList())));
  }

  public static ReadOptions parse(Options options) {
    // A name, a size, or both as in nas:64x1.
    List<String> parts =
        List.of(options.text("sensor", "").strip().toLowerCase(Locale.ROOT).split(":", 2));
    String name = parts.get(0).matches("\\d.*") ? "" : parts.get(0);
    String last = parts.get(parts.size() - 1);
    Layout layout =
        name.startsWith("davis")
            ? Layout.DAVIS
            : Stream.of(Layout.values())
                .filter(known -> Words.of(known).equals(name))
                .findFirst()
                .orElse(null);
    SensorSize sensor =
        last.equals(name)
            ? SensorSize.named(name)
            : options.parsed("sensor", all -> SensorSize.parse(last));
    if (!name.isEmpty() && (layout == null || (layout == Layout.DAVIS && sensor == null))) {
      throw new BadInputException("--sensor: " + Words.unknown("sensor", name, SENSORS));
    }
    return new ReadOptions(
        options.parsed("format", ReadOptions::parseFormat),
        sensor,
        layout,
        options.parsed("columns", EventColumns::parseNames),
        options.parsed("time_unit", TimestampUnit::parse),
        options.whole("stream", 0, Integer.MAX_VALUE));
  }
}
