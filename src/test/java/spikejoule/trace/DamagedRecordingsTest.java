package spikejoule.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Recordings;

/** Seeded damage to each format. It may be read or refused, but nothing else may happen. */
@Timeout(300) // Only so that a hang fails the test.
class DamagedRecordingsTest {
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

  @ParameterizedTest
  @MethodSource("names")
  void shouldReadOrRefuseADamagedRecording(String name) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Set<Boolean> outcomes = new HashSet<>();
    for (int i = 0; i < 500; i++) {
      outcomes.add(ParserFuzzer.accepts("any", damage(Recordings.ALL.get(name), random)));
    }
    assertThat(outcomes).contains(false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"shd.h5", "dsec_blosclz.h5", "dsec_zstd.h5"})
  void shouldReadOrRefuseADamagedHdf5File(String name) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    byte[] whole = Files.readAllBytes(Path.of("traces/formats", name));
    for (int i = 0; i < 100; i++) {
      Cli cli = Cli.call("trace", "info", Files.write(folder.resolve(name), damage(whole, random)));
      assertThat(cli.status()).as(cli.err()).isIn(0, 2);
    }
  }
}
