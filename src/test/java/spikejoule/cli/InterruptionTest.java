package spikejoule.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Digits;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Spawned;

/** Real processes that are stopped, killed, or run out of disk. */
class InterruptionTest {
  @TempDir Path home;

  private static boolean hasSaved(Spawned run) {
    return Stream.ofNullable(run.cache.toFile().list())
        .flatMap(Stream::of)
        .anyMatch(name -> name.endsWith(".json"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "KILL"})
  void shouldKeepTheOldResultAndResumeFromFinishedSamples(String signal)
      throws IOException, InterruptedException {
    Path result = Fixtures.write(home.resolve("out/result.json"), "old".getBytes(UTF_8));
    Object[] args = Digits.repeated(20, "--json", result);
    try (Spawned run = new Spawned(home, Spawned.SLOW, args)) {
      await().atMost(Spawned.PATIENCE).until(() -> hasSaved(run));
      run.signal(signal);

      assertThat(run.end().status()).isGreaterThan(128);
      assertThat(result.getParent().toFile().list()).containsExactly("result.json");
      assertThat(result).hasContent("old");
      assertThat(new Spawned(home, "", args).end().err())
          .containsPattern("resumed: [1-9]\\d* of 200 samples");
      assertThat(Cli.steady(new ObjectMapper().readTree(result.toFile())))
          .isEqualTo(Cli.steady(Cli.json(Digits.repeated(20))));
      assertThat(hasSaved(run)).isFalse();
    }
  }

  @Test
  void shouldDeleteWhatAKilledRunHadHalfWritten() throws IOException {
    Path out = Files.createDirectory(home.resolve("out"));
    try (Spawned run =
        new Spawned(home, "", Digits.repeated(1000, "--trace-steps", out.resolve("steps.csv")))) {
      await()
          .atMost(Spawned.PATIENCE)
          .until(() -> Stream.of(out.toFile().listFiles()).anyMatch(file -> file.length() > 0));
      run.kill();
    }
    assertThat(out.toFile().list()).singleElement().asString().startsWith(".steps.csv.");
    Cli.json(Digits.repeated(1, "--trace-steps", out.resolve("steps.csv")));

    assertThat(out.toFile().list()).containsExactly("steps.csv");
  }

  /** A limit on the size of files fails a write part-way, as a full disk does. */
  @ParameterizedTest
  @ValueSource(strings = {"--json", "--trace-steps"})
  void shouldKeepTheOldFileWhenTheDiskFills(String option) throws IOException {
    Path result = Fixtures.write(home.resolve("out/result"), "old".getBytes(UTF_8));
    Cli cli =
        new Spawned(
                List.of("sh", "-c", "ulimit -f 4; exec \"$@\"", "sh"),
                home,
                "",
                Digits.repeated(1, option, result))
            .end();

    assertThat(cli.status()).isOne();
    assertThat(cli.err()).contains("cannot write " + result).doesNotContain("\tat ");
    assertThat(result).hasContent("old");
    assertThat(result.getParent().toFile().list()).containsExactly("result");
  }
}
