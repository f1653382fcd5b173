package spikejoule.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.support.BadInputException;
import spikejoule.testing.Cli;
import spikejoule.testing.Recordings;
import spikejoule.testing.Steps;

/**
 * Seeded damage to each format. A file must be refused by name, or give events that pass the checks
 * of {@link ParserFuzzer} and either a plausible duration or a warning.
 */
@Timeout(300) // Only so that a hang fails the test.
class DamagedRecordingsTest {
  /** Nothing tells a shorter pause from a real one. */
  private static final long PLAUSIBLE_PAUSE_MICROS = 61_000_000;

  @TempDir Path folder;

  static Set<String> names() {
    return Recordings.ALL.keySet();
  }

  private static byte[] damage(byte[] whole, SplittableRandom random) {
    byte[] bytes =
        Arrays.copyOf(
            whole, random.nextInt(4) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      bytes[random.nextInt(bytes.length)] =
          (byte) (random.nextInt(4) == 0 ? 0xFF : random.nextInt(256));
    }
    return bytes;
  }

  /** Reads the bytes as a recording, or throws {@link BadInputException}. */
  private interface Reader {
    ParserFuzzer.Reading read(byte[] bytes) throws IOException;
  }

  private void checkDamaged(Path file, byte[] whole, int tries, Reader reader) throws IOException {
    ParserFuzzer.Reading sound = reader.read(whole);
    assertThat(sound.events()).isPositive();
    assertThat(sound.warnings()).isEmpty();
    SplittableRandom random = new SplittableRandom(1);
    Set<String> causes = new HashSet<>();
    int accepted = 0;
    for (int i = 0; i < tries; i++) {
      byte[] bytes = damage(whole, random);
      try {
        ParserFuzzer.Reading damaged =
            BadInputException.within("refused", () -> reader.read(bytes));
        accepted++;
        if (damaged.warnings().isEmpty()) {
          assertThat(damaged.durationMicros())
              .as("duration with no warning, try %d", i)
              .isLessThanOrEqualTo(sound.durationMicros() + PLAUSIBLE_PAUSE_MICROS);
        }
      } catch (BadInputException refused) {
        // The command line is slow, so it sees one file for each kind of refusal.
        if (causes.add(refused.getMessage().replaceAll("\\d+|'.*'|\\(.*\\)", ""))) {
          assertThat(Cli.refusal("trace", "info", Files.write(file, bytes)))
              .contains(file.toString());
        }
      }
    }
    assertThat(accepted).as("files accepted").isPositive();
    assertThat(causes).as("kinds of refusal").isNotEmpty();
  }

  @ParameterizedTest
  @MethodSource("names")
  void shouldRefuseADamagedRecordingOrReadSaneEvents(String name) throws IOException {
    checkDamaged(
        folder.resolve("damaged.bin"),
        Recordings.ALL.get(name),
        500,
        bytes -> ParserFuzzer.read(bytes, ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"shd.h5", "dsec_blosclz.h5", "dsec_zstd.h5"})
  void shouldRefuseADamagedHdf5FileOrReadSaneEvents(String name) throws IOException {
    Path file = folder.resolve(name);
    checkDamaged(
        file,
        Files.readAllBytes(Path.of("traces/formats", name)),
        100,
        bytes -> {
          try (InputListing listing = new InputListing(false, warning -> {})) {
            ParserFuzzer.Reading longest = new ParserFuzzer.Reading(0, 0, List.of());
            for (InputEntry entry : listing.list(new InputSource(Files.write(file, bytes), null))) {
              ParserFuzzer.Reading reading = ParserFuzzer.read(entry, bytes, "");
              longest = reading.durationMicros() > longest.durationMicros() ? reading : longest;
            }
            return longest;
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "0 100 200 3000000200, true",
    "0 3000000000 3000000100, true",
    "0 100 200 60000200, false",
    "0 10000000 80000000, false",
    "0 100000000 200000000 300000000, false"
  })
  void shouldWarnOnlyOfARarePauseThatIsNearlyTheWholeRecording(String times, boolean warns)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.csv"), "t,x,y,p\n" + (times + " ").replace(" ", ",1,0,1\n"));
    List<String> warnings = new ArrayList<>();
    Cli.json("trace", "info", file).get("warnings").forEach(text -> warnings.add(text.asText()));
    Steps.read(file, Steps.format(List.of(2, 1, 2), "bin=100s"), warnings);

    String expected =
        file + ": it is silent for 3000 s, nearly all of its length; a timestamp may be damaged";
    assertThat(warnings).isEqualTo(warns ? List.of(expected, expected) : List.of());
  }
}
