package spikejoule.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Recordings;
import spikejoule.testing.Steps;

class EncodingTest {
  @TempDir Path folder;

  private List<String> steps(String options, double... values) throws IOException {
    return Steps.of(
        Fixtures.npy(folder.resolve("a.npy"), "(" + values.length + ",)", values),
        List.of(values.length),
        options);
  }

  @ParameterizedTest
  @CsvSource({
    "rate, 0.25, 0001000100",
    "rate, 0.7, 0110110111",
    "rate, 0, 0000000000",
    "ttfs, 1, 1000000000",
    "ttfs, 0.3, 0000001000",
    "ttfs, 0, 0000000000",
    "burst, 1, 1111100000",
    "burst, 0.6, 1001001000",
    "burst, 0.1, 1000000000",
    "poisson, 1, 1111111111",
    "poisson, 0, 0000000000"
  })
  void shouldPlaceSpikesAsWorkedByHand(String encoder, double value, String train)
      throws IOException {
    assertThat(
            steps("steps=10 encode=" + encoder, value).stream()
                .map(step -> step.isEmpty() ? "0" : "1")
                .collect(Collectors.joining()))
        .isEqualTo(train);
  }

  /** 20,000 draws each. The margins are four standard errors. */
  @ParameterizedTest
  @CsvSource({
    "encode=poisson, 0.3, 0.3, 0.3, 0.013",
    "encode=direct noise=gaussian:0.5, 0, 0, 0.25, 0.015",
    "encode=direct noise=impulse:0.2, 0, 0, 0.2, 0.013",
    "encode=rate background=500, 0, 0.5, 0.75, 0.04",
    // Before the encoder, noise makes spikes with chance E[max(0, x)] = 0.2 / sqrt(2 pi).
    "encode=poisson noise=gaussian:0.2, 0, 0.0798, 0.0798, 0.008",
    "encode=poisson noise=gaussian:0.2 noise_at=after, 0, 0, 0.04, 0.006"
  })
  void shouldHaveTheMomentsOfItsDistribution(
      String options, double value, double mean, double meanSquare, double margin)
      throws IOException {
    List<String> steps = steps("steps=10000 " + options, value, value);
    assertThat(Steps.values(steps).sum() / 20_000).isCloseTo(mean, within(margin));
    assertThat(Steps.values(steps).map(x -> x * x).sum() / 20_000)
        .isCloseTo(meanSquare, within(margin));
  }

  @Test
  void shouldDependOnTheSeedAndNotOnThreads() throws IOException {
    Path file =
        Fixtures.npy(
            folder.resolve("a.npy"),
            "(8, 2)",
            DoubleStream.generate(() -> 0.5).limit(16).toArray());
    Function<String, JsonNode> run =
        options ->
            Cli.json(
                    "run",
                    "models/motion.yaml",
                    file,
                    "--encode poisson --noise impulse:0.1 --background 50",
                    options)
                .get("per_sample");
    assertThat(run.apply("--threads 1"))
        .isEqualTo(run.apply("--threads 3"))
        .isNotEqualTo(run.apply("--seed 1"));
    assertThat(Set.copyOf(run.apply("--seed 0").findValues("energy_j"))).hasSizeGreaterThan(4);
  }

  @Test
  void shouldReadMnistsFilesWithTheLabelsBesideThem() throws IOException {
    Path images =
        Files.write(
            folder.resolve("t10k-images-idx3-ubyte.gz"),
            Recordings.packed(
                Recordings.file("", "00000803 00000002 00000001 00000002 ff00 3333"),
                GZIPOutputStream::new));
    Files.write(
        folder.resolve("t10k-labels-idx1-ubyte.gz"),
        Recordings.packed(Recordings.file("", "00000801 00000002 0100"), GZIPOutputStream::new));
    JsonNode result = Cli.json("run", "models/motion.yaml", images, "--encode rate --steps 10");
    assertThat(result.at("/counts/input_spikes").asInt()).isEqualTo(10 + 2 + 2);
    assertThat(result.findValuesAsText("label")).containsExactly("1", "0");
  }

  @Test
  void shouldHoldEachStepBackUntilItsBinCloses() {
    long[] now = {5};
    List<Long> times = new ArrayList<>();
    Frames frames =
        SparseFrames.silence(3).paced(2, () -> now[0], nanos -> now[0] += Math.min(nanos, 700));
    while (frames.hasNext()) {
      frames.next((index, value) -> {});
      times.add(now[0]);
      now[0] += 300;
    }
    assertThat(times).containsExactly(2005L, 4005L, 6005L);
  }
}
