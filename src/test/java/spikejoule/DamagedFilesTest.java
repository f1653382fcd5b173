package spikejoule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.RandomGraph;
import spikejoule.testing.Shared;

/** Seeded damage to each kind of file. A run may succeed or be refused, but must not fail. */
@Timeout(300) // Only so that a hang fails the test.
class DamagedFilesTest {
  private static final int TRIES = Integer.getInteger("damage.tries", 100);
  private static final String[] TOKENS = {
    "0", "-1", "99999999999", "1e400", "[]", "{}", "x", "''", "[[1]]", "0.5", "~", "65536"
  };

  @TempDir Path folder;

  private static byte[] damage(byte[] whole, Random random, boolean text) {
    if (text) {
      String source = new String(whole, UTF_8).replaceAll("#.*", "");
      List<MatchResult> words =
          Pattern.compile("[\\w.]+|\\[[^\\[\\]]*]").matcher(source).results().toList();
      MatchResult word = words.get(random.nextInt(words.size()));
      String other =
          random.nextBoolean()
              ? TOKENS[random.nextInt(TOKENS.length)]
              : words.get(random.nextInt(words.size())).group();
      return (source.substring(0, word.start()) + other + source.substring(word.end()))
          .getBytes(UTF_8);
    }
    byte[] bytes = whole.clone();
    for (int left = 1 + bytes.length / 2000; left > 0; left--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
    }
    return bytes;
  }

  private void survive(Path good, Function<Path, Cli> call) throws IOException {
    assertThat(call.apply(good).status()).isZero();
    byte[] whole = Files.readAllBytes(good);
    Path bad = folder.resolve("bad-" + good.getFileName());
    int refused = 0;
    for (int seed = 0; seed < TRIES; seed++) {
      Files.write(
          bad,
          damage(
              whole,
              new Random(new SplittableRandom(seed).nextLong()),
              good.toString().endsWith(".yaml")));
      Cli cli = call.apply(bad);
      assertThat(cli.status()).as("seed %d: %s", seed, cli.err()).isIn(0, 2);
      refused += cli.status() == 2 && cli.err().contains("bad-") ? 1 : 0;
    }
    assertThat(refused).isPositive();
  }

  @Test
  void shouldSurviveADamagedNirFile() throws IOException {
    survive(
        new RandomGraph(3, true).graph.write(folder.resolve("model.nir")),
        file -> Cli.call("run", file, "--steps 2"));
  }

  @Test
  void shouldSurviveADamagedNetworkFile() throws IOException {
    Path converted = folder.resolve("net.yaml");
    Cli.call("convert", "models/digits.nir", converted);

    survive(converted, file -> Cli.call("run", file, "--steps 2 --precision chip"));
    survive(Path.of("models/motion.yaml"), file -> Cli.call("run", file, "--steps 2"));
  }

  @Test
  void shouldSurviveADamagedChipFile() throws IOException {
    survive(
        Path.of("chip-configs/loihi.yaml"),
        file -> Cli.call("run", "models/motion.yaml", "--steps 2 --latency mesh --chip", file));
  }

  @Test
  void shouldSurviveDamagedSanaFeFiles() throws IOException {
    Path network = Shared.path("cost/tiny/lif.yaml");
    Path chip = Shared.path("cost/arch/loihi.yaml");

    survive(network, file -> Cli.call("run", file, "--steps 9 --latency mesh --chip", chip));
    survive(chip, file -> Cli.call("run", network, "--steps 9 --latency mesh --chip", file));
  }

  @Test
  void shouldSurviveADamagedArrayOrArchive() throws IOException {
    Path array = Fixtures.npy(folder.resolve("x.npy"), "(2, 2)", 1, 0, 0, 1);

    survive(array, file -> Cli.call("run", "models/motion.yaml", file));
    survive(
        Fixtures.zip(folder.resolve("x.npz"), Map.of("x.npy", Files.readAllBytes(array))),
        file -> Cli.call("run", "models/motion.yaml", file));
  }
}
