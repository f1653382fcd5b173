package spikejoule.importer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.NirGraph;
import spikejoule.testing.Spawned;

/**
 * Tests matrices that are kept outside the heap. Weight (row, column) is row x 512 + column, so a
 * spike reads out its column.
 */
class LargeMatrixTest {
  private static final int ROWS = 2100;
  private static final int COLUMNS = 512;
  private static final int SPIKING = 77;
  private static final double[] EXPECTED =
      IntStream.range(0, ROWS).mapToDouble(row -> row * COLUMNS + SPIKING).toArray();

  @TempDir Path folder;

  private Path input() throws IOException {
    double[] step = new double[COLUMNS];
    step[SPIKING] = 1;
    return Fixtures.npy(folder.resolve("in.npy"), "(1, " + COLUMNS + ")", step);
  }

  private Path network(double[] weights) throws IOException {
    Fixtures.npy(folder.resolve("w.npy"), "(" + ROWS + ", " + COLUMNS + ")", weights);
    return Files.writeString(
        folder.resolve("net.yaml"),
"""
format: 1
nodes:
- {name: in, type: Input, shape: [512]}
- {name: w, type: Linear, weight: w.npy}
- {name: out, type: I, r: 1}
""");
  }

  @Test
  void shouldReadAnArrayAndCountItsZeros() throws IOException {
    double[] weights =
        IntStream.range(0, ROWS * COLUMNS).mapToDouble(i -> i % COLUMNS < 64 ? 0 : i).toArray();
    JsonNode result = Cli.json("run", network(weights), input());

    assertThat(Cli.output(result)).isEqualTo(EXPECTED);
    assertThat(result.at("/neurobench/connection_sparsity").asDouble()).isEqualTo(0.125);
    assertThat(result.at("/neurobench/effective_acs").asDouble()).isEqualTo(ROWS);
    weights[1_000_000] = Double.NaN;
    assertThat(Cli.refusal("run", network(weights))).contains("holds NaN at index 1000000");
  }

  @Test
  void shouldReadHdf5InSlabsWhenTheHeapIsSmall() throws IOException {
    double[][] weights =
        IntStream.range(0, ROWS)
            .mapToObj(
                row ->
                    IntStream.range(0, COLUMNS)
                        .mapToDouble(column -> row * COLUMNS + column)
                        .toArray())
            .toArray(double[][]::new);
    Path model =
        NirGraph.withInput(COLUMNS)
            .then("w", "Linear", "weight", weights)
            .then("i", "I", "r", 1.0)
            .output()
            .write(folder.resolve("net.nir"));

    assertThat(
            Cli.output(
                new Spawned(folder, "-Xmx64m", "run", model, input(), "--dt 1 --json -")
                    .end()
                    .json()))
        .isEqualTo(EXPECTED);
    assertThat(Cli.output(Cli.json("run", model, input(), "--dt 1"))).isEqualTo(EXPECTED);
  }
}
