package spikejoule.trace;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import spikejoule.io.Hdf5Access;
import spikejoule.io.NpyReader;
import spikejoule.support.BadInputException;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Recordings;
import spikejoule.testing.Steps;
import spikejoule.trace.event.BloscFilter;
import spikejoule.trace.event.EventFormat;
import spikejoule.trace.event.EventStream;
import spikejoule.trace.event.ReadOptions;
import spikejoule.trace.event.ReaderNotes;
import spikejoule.trace.event.SortedEvents;

/** What every parser must do with any bytes: read them, or refuse them. A target for Jazzer. */
public final class ParserFuzzer {
  /** Ends a file whose few bytes stand for a great many events. */
  private static final int MOST_BATCHES = 1000;

  private ParserFuzzer() {}

  /** Jazzer's entry. The property {@code parser} names the one to run. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    accepts(System.getProperty("parser"), bytes);
  }

  /** Writes the hand-made recordings into a folder, as a first corpus. */
  public static void main(String[] args) throws IOException {
    for (Map.Entry<String, byte[]> file : Recordings.ALL.entrySet()) {
      Fixtures.write(Path.of(args[0], file.getKey()), file.getValue());
    }
  }

  static boolean accepts(String parser, byte[] bytes) throws IOException {
    InputStream in = new ByteArrayInputStream(bytes);
    try {
      BadInputException.within(
          "fuzz",
          () ->
              switch (parser) {
                case "labels" -> Labels.read(in);
                case "array" -> new NpyReader(in).rest();
                case "blosc" ->
                    Hdf5Access.reading(
                        Path.of("pom.xml"), () -> new BloscFilter().decode(bytes, new int[0]));
                default -> events(in, parser.equals("any") ? "" : "format=" + parser);
              });
      return true;
    } catch (BadInputException refused) {
      return false;
    }
  }

  private static EventStatistics events(InputStream in, String options) throws IOException {
    EventStream events =
        EventFormat.open(
                in, "fuzz.bin", ReadOptions.of(Steps.options(options)), ReaderNotes.UNHEARD)
            .events();
    int[] batches = {0};
    return EventStatistics.of(
        new SortedEvents(() -> batches[0]++ < MOST_BATCHES ? events.next() : null, false));
  }
}
