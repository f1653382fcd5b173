package spikejoule.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.testing.CaptureFile;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;

/** Layers whose spikes come from a capture. */
class RecordedLayersTest {
  @TempDir Path folder;

  private Path network(String nodes) throws IOException {
    return Files.writeString(folder.resolve("net.yaml"), "format: 1\nnodes:\n" + nodes);
  }

  /** Two inputs into two recorded neurons, and those into one neuron that sums them. */
  private Path chain(String fields) throws IOException {
    return network(
        """
        - {name: in, type: Input, shape: [2]}
        - {name: w, type: Linear, weight: [[1, 1], [1, 1]]}
        - {name: r, type: Recorded, reason: it is hand-written, %s}
        - {name: v, type: Linear, weight: [[1, 10]]}
        - {name: sum, type: I}
        """
            .formatted(fields));
  }

  private Path capture(double... recorded) throws IOException {
    return new CaptureFile("in", "r").sample(2).channel(1, 0, 0, 0).channel(recorded).write(folder);
  }

  // One input spike reaches 2 synapses. The layer sends 1 + 3 spikes to 1 synapse each, which add
  // up
  // to 1 + 3 * 10. Its 2 neurons are visited in both steps, in either mode.
  @ParameterizedTest
  @ValueSource(strings = {"clock", "input"})
  void shouldPriceTheSpikesOfItsChannel(String mode) throws IOException {
    JsonNode result = Cli.json("run", chain("states: 2"), capture(1, 0, 0, 3), "--mode " + mode);

    assertThat(Cli.output(result)).containsExactly(31);
    assertThat(result.at("/counts/input_spikes").asInt()).isEqualTo(1);
    assertThat(Cli.column(result.get("layers"), "spikes")).containsExactly(4, 0);
    assertThat(Cli.column(result.get("layers"), "synaptic_ops")).containsExactly(2, 4);
    assertThat(result.at("/layers/0/neuron_visits").asInt()).isEqualTo(4);
    assertThat(result.at("/layers/0/leak").asText()).isEqualTo("two-state");
    assertThat(result.get("layers").findValuesAsText("source"))
        .containsExactly("recorded", "simulated");
    assertThat(result.get("warnings").toString())
        .contains("layer 'r' is recorded, not simulated: it is hand-written");
  }

  @Test
  void shouldSendAnyValueAsOneGradedSpike() throws IOException {
    JsonNode result = Cli.json("run", chain("graded: true"), capture(-0.5, 0, 0, 3));

    assertThat(Cli.output(result)).containsExactly(29.5);
    assertThat(Cli.column(result.get("layers"), "spikes")).containsExactly(2, 0);
    assertThat(Cli.refusal("run", chain("graded: false"), capture(-0.5, 0, 0, 3)))
        .contains("channel 'r': its values are not counts of spikes");
  }

  // The layer takes several cores, and the sample several windows.
  @Test
  void shouldReplayAnImageInTheOrderOfItsFile() throws IOException {
    Path model =
        network(
            """
            - {name: in, type: Input, shape: [3, 20, 20]}
            - {name: r, type: Recorded, from: [in, r], shape: [3, 20, 20]}
            """);
    int size = 1200;
    int steps = 130;
    double[] spikes = new double[steps * size];
    IntStream.range(0, size).forEach(i -> spikes[i % steps * size + i] = i + 1);
    Path capture = new CaptureFile("in", "r").sample(steps).channel().channel(spikes).write(folder);

    JsonNode result = Cli.json("run", model, capture);

    assertThat(result.at("/layers/0/cores").asInt()).isGreaterThan(1);
    assertThat(Cli.output(result))
        .containsExactly(IntStream.rangeClosed(1, size).asDoubleStream().toArray());
  }

  @Test
  void shouldNeedAChannelUnlessItIsSilent() throws IOException {
    Path array = Fixtures.npy(folder.resolve("x.npy"), "(1, 2)", 1, 1);

    JsonNode silent = Cli.json("run", chain("silent: true"), array);

    assertThat(Cli.column(silent.get("layers"), "synaptic_ops")).containsExactly(4, 0);
    assertThat(silent.get("warnings")).isEmpty();
    assertThat(Cli.refusal("run", chain("silent: false"), array))
        .contains("layer 'r' is recorded", "only from Python");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--leak none",
        "--tau-mem 5",
        "--threshold 2",
        "--precision chip",
        "--weight-bits 4",
        "--mode event",
        "--timing chip",
        "--reset subtract",
        "--steps 9",
        "--speed 2",
        "--scale 2",
        "--noise gaussian:1",
        "--background 5"
      })
  void shouldRefuseAnOptionThatWouldChangeIt(String option) throws IOException {
    assertThat(Cli.refusal("run", chain("states: 1"), capture(1), option))
        .contains(option.split(" ", -1)[0], "layer 'r' is recorded");
  }

  @Test
  void shouldRefuseThoseOptionsInSweepsAndStudies() throws IOException {
    Path model = chain("states: 1");

    assertThat(Cli.refusal("sweep", model, capture(1), "--threshold 1,2"))
        .contains("--threshold: layer 'r'");
    Path labels = Fixtures.npy(folder.resolve("y.npy"), "(1,)", 0);
    assertThat(Cli.refusal("study", "noise", model, capture(1), "--labels", labels))
        .contains("--noise: layer 'r'");
    assertThat(Cli.refusal("study", "accelerator", model, capture(1)))
        .contains("--weight-bits: layer 'r'");
  }

  @Test
  void shouldRunOnEveryChipAndNeverSuggestAnotherLeak() throws IOException {
    Path model = chain("states: 2");

    JsonNode compared = Cli.json("compare", model, capture(1));

    assertThat(compared.get("points").findValues("problem"))
        .isNotEmpty()
        .allMatch(JsonNode::isNull);
    assertThat(compared.toString()).doesNotContain("--leak");
    assertThat(Cli.json("run", model, capture(1), "--chip 45nm").toString())
        .doesNotContain("--leak");
    assertThat(
            Cli.json("run", model, capture(1), "--objective energy").at("/counts/spikes").asInt())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "states: 3|'states' must be 1 or 2",
        "graded: maybe|'graded' must be true or false",
        "shape: [3]|'shape' is (3), but the shape (2) reaches it"
      },
      quoteCharacter = '"')
  void shouldRefuseAWrongField(String field, String message) throws IOException {
    assertThat(Cli.refusal("inspect", chain(field))).contains("node 'r' (Recorded)", message);
  }
}
