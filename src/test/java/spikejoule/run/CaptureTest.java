package spikejoule.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.option.OptionTexts;
import spikejoule.testing.CaptureFile;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.trace.Capture;

/** A capture as the input of a network that is simulated throughout. */
class CaptureTest {
  @TempDir Path folder;

  private Path network(String nodes) throws IOException {
    return Files.writeString(folder.resolve("net.yaml"), "format: 1\nnodes:\n" + nodes);
  }

  private Path pair() throws IOException {
    return network(
        """
        - {name: in, type: Input, shape: [2]}
        - {name: w, type: Linear, weight: [[0.75, 0], [0, 0.75]]}
        - {name: a, type: DiscreteIF}
        """);
  }

  /** The second neuron fires once, so the run's own prediction is 1. */
  private CaptureFile twoSteps() {
    return new CaptureFile("in").sample(2).channel(0, 1, 0, 1);
  }

  private static void assertSameFigures(JsonNode result, JsonNode expected) {
    assertThat(expected.at("/counts/spikes").asInt()).isPositive();
    for (String key : List.of("steps", "counts", "energy_j", "latency_s", "neurobench", "layers")) {
      assertThat(result.get(key)).as(key).isEqualTo(expected.get(key));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 3, 0.625, -2})
  void shouldCostWhatTheSameArrayDoes(double value) throws IOException {
    double[] values = {value, 1, 0, 1, value, 1};
    Path capture = new CaptureFile("in").sample(3).channel(values).write(folder);
    Path array = Fixtures.npy(folder.resolve("x.npy"), "(3, 2)", values);

    assertSameFigures(Cli.json("run", pair(), capture), Cli.json("run", pair(), array));
  }

  @Test
  void shouldRepeatAStillInputAsDirectEncodingDoes() throws IOException {
    Path capture = new CaptureFile("in").sample(300).still(0.5, 0.25).write(folder);
    Path array = Fixtures.npy(folder.resolve("x.npy"), "(2,)", 0.5, 0.25);

    assertSameFigures(
        Cli.json("run", pair(), capture),
        Cli.json("run", pair(), array, "--encode direct --steps 300"));
  }

  @Test
  void shouldScoreSamplesOfDifferentLengthsAndReportProgress() throws IOException {
    Path capture = twoSteps().sample(3).channel(1, 0, 1, 0, 0, 0).write(folder);
    Path labels = Fixtures.npy(folder.resolve("y.npy"), "(2,)", 1, 1);

    JsonNode result = Cli.json("run", pair(), capture, "--labels", labels);

    assertThat(result.get("steps").asInt()).isEqualTo(5);
    assertThat(result.get("accuracy").asDouble()).isEqualTo(0.5);
    assertThat(result.get("check").isNull()).isTrue();
    assertThat(Files.readString(folder.resolve("x.progress"))).isIn("1", "2");
  }

  @Test
  void shouldTakeTheFrameworksPredictionsOnlyForTheUnchangedNetwork() throws IOException {
    Path labels = Fixtures.npy(folder.resolve("p.npy"), "(1,)", 7);
    Path capture = twoSteps().with("predictions", "p.npy").write(folder);

    JsonNode same = Cli.json("run", pair(), capture, "--labels", labels);
    JsonNode changed = Cli.json("run", pair(), capture, "--labels", labels, "--threshold 2");

    assertThat(same.get("accuracy").asDouble()).isEqualTo(1);
    assertThat(same.get("warnings")).isEmpty();
    assertThat(changed.get("accuracy").isNull()).isTrue();
    assertThat(changed.get("warnings").toString()).contains("cannot show what --threshold changes");
  }

  @Test
  void shouldSayWhyItGivesNoAccuracy() throws IOException {
    Path labels = Fixtures.npy(folder.resolve("y.npy"), "(1,)", 1);
    Path capture = twoSteps().with("no_accuracy", "the model returns a loss").write(folder);

    assertThat(Cli.json("run", pair(), capture, "--labels", labels).get("accuracy").isNull())
        .isTrue();
    assertThat(Cli.call("run", pair(), capture, "--labels", labels).out())
        .containsPattern("accuracy +none: the model returns a loss")
        .doesNotContain("prediction");
    assertThat(Cli.refusal("study", "leak", pair(), capture, "--labels", labels))
        .contains("no accuracy: the model returns a loss");
  }

  private static Map<String, Object> checked(String name, int expected, int differing) {
    return Map.of(
        "name",
        name,
        "expected",
        expected,
        "differing",
        differing,
        "kind",
        "spikes",
        "passed",
        differing == 0);
  }

  @Test
  void shouldPassOnItsNotesAndItsCheck() throws IOException {
    List<Object> layers = List.of(checked("a", 1234, 0), checked("b", 50, 7), checked("c", 0, 0));
    Path capture =
        twoSteps()
            .with("warnings", List.of("dropout is on"))
            .with("unpriced", List.of("a softmax"))
            .with("assumptions", List.of("time comes first"))
            .with("check", Map.of("batches", 1, "samples", 128, "layers", layers))
            .write(folder);

    JsonNode result = Cli.json("run", pair(), capture);

    assertThat(result.get("warnings").toString()).contains("dropout is on");
    assertThat(result.get("unpriced").toString()).contains("a softmax");
    assertThat(result.get("assumptions").toString()).contains("time comes first");
    assertThat(result.at("/check/layers/1/differing").asInt()).isEqualTo(7);
    assertThat(Cli.call("run", pair(), capture).out().replaceAll("\\s+", " "))
        .contains(
            "check 3 layers against the framework on 128 samples (1 batch); in the 2 that passed, 0"
                + " of 1,234 spikes differ",
            "'b' failed (7 of 50 spikes differ) and is recorded; 'c' was silent");
    assertThat(Cli.call("sweep", pair(), capture, "--threshold 1,2").err())
        .contains("dropout is on");
    Path labels = Fixtures.npy(folder.resolve("y.npy"), "(1,)", 1);
    assertThat(Cli.call("study", "leak", pair(), capture, "--windows 2 --labels", labels).err())
        .contains("dropout is on");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--encode direct", "--time-bins 4", "--binary"})
  void shouldRefuseAnOptionForOtherInputs(String option) throws IOException {
    assertThat(Cli.refusal("run", pair(), twoSteps().write(folder), option))
        .contains(option.split(" ", -1)[0] + " cannot apply to a capture");
  }

  @Test
  void shouldNotGoToWorkers() throws IOException {
    Capture capture = Capture.read(twoSteps().write(folder));
    Settings settings =
        Settings.of(Settings.ALL.parse(OptionTexts.NONE.with("cluster", "127.0.0.1:2552")));

    assertThatThrownBy(() -> CaptureRules.checkInput(capture, settings))
        .hasMessageStartingWith("--cluster: a capture");
  }

  @Test
  void shouldNameThePlaceOfDamage() throws IOException {
    assertThat(Cli.refusal("run", pair(), twoSteps().with("samples", 2).write(folder)))
        .contains("events.bin: sample 1: the file is cut short");
    assertThat(
            Cli.refusal(
                "run", pair(), new CaptureFile("in").sample(1).channel(0, 0, 1).write(folder)))
        .contains("sample 0, channel 'in': position 2 lies beyond 1 step of 2 values");
    assertThat(
            Cli.refusal(
                "run",
                pair(),
                new CaptureFile("in").sample(1).channel(0, Double.NaN).write(folder)))
        .contains("channel 'in': step 0, index 1 is NaN");
    assertThat(
            Cli.refusal(
                "run",
                pair(),
                new CaptureFile("in", "z").sample(1).channel().channel().write(folder)))
        .contains("x.capture: 'channels'", "'z'");
  }
}
