package spikejoule.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;

/** How an Output node's fields turn the output into scores. */
class ScoringTest {
  @TempDir Path folder;

  private Path network(String nodes) throws IOException {
    return Files.writeString(folder.resolve("net.yaml"), "format: 1\nnodes:\n" + nodes);
  }

  private Path model(String type, String fields) throws IOException {
    return network(
        """
        - {name: in, type: Input, shape: [4]}
        - {name: a, type: %s}
        - {name: out, type: Output, %s}
        """
            .formatted(type, fields));
  }

  private Path input() throws IOException {
    return Fixtures.npy(folder.resolve("x.npy"), "(2, 4)", 5, 0, 2, 2, -4, 0, 0, 2);
  }

  // The voltages are 5 0 2 2, and then 1 0 2 4.
  @ParameterizedTest
  @CsvSource({"sum, 6, 10, 1", "max, 5, 6, 1", "last, 1, 6, 1"})
  void shouldReduceTheStepsAndThenSumEachClass(
      String readout, double first, double second, int prediction) throws IOException {
    Path model = model("I", "classes: 2, readout: " + readout);
    Path converted = folder.resolve("converted.yaml");
    Cli.call("convert", model, converted);

    for (Path file : List.of(model, converted)) {
      JsonNode result = Cli.json("run", file, input());

      assertThat(Cli.output(result)).containsExactly(first, second);
      assertThat(result.at("/per_sample/0/prediction").asInt()).isEqualTo(prediction);
    }
  }

  // The neurons fire 1, 0, 1 and 2 times.
  @Test
  void shouldAlwaysCountSpikes() throws IOException {
    assertThat(
            Cli.output(Cli.json("run", model("DiscreteIF", "classes: 2, readout: last"), input())))
        .containsExactly(1, 3);
  }

  @Test
  void shouldRefuseClassesThatCannotBeSummed() throws IOException {
    assertThat(Cli.refusal("run", model("I", "classes: 3"), input()))
        .contains("node 'out' (Output): 'classes' must divide its 4 outputs");
    assertThat(Cli.refusal("run", model("DiscreteIF", "classes: 2"), input(), "--readout first"))
        .contains("--readout first");
  }
}
