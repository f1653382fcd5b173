package spikejoule.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.NirGraph;

/** Costs worked by hand from the loihi preset. */
class LedgerTest {
  @TempDir Path folder;

  private static void assertClose(JsonNode result, String path, double expected) {
    assertThat(result.at(path).asDouble()).as(path).isCloseTo(expected, withinPercentage(1e-9));
  }

  /**
   * Two inputs, then IF layers of three and one. Input 0 makes neuron 0 fire, and so the output.
   */
  private Path chain() {
    return NirGraph.withInput(2)
        .then("w1", "Linear", "weight", new double[][] {{2, 0}, {0.25, 0}, {0, 0}})
        .then("a", "IF", "r", 1.0, "v_threshold", 1.0)
        .then("w2", "Linear", "weight", new double[][] {{2, 2, 2}})
        .then("b", "IF", "r", 1.0, "v_threshold", 1.0)
        .output()
        .write(folder.resolve("chain.nir"));
  }

  @Test
  void shouldPriceEveryEventOfAChain() throws IOException {
    JsonNode result =
        Cli.json("run", chain(), Fixtures.npy(folder.resolve("x.npy"), "(2, 2)", 1, 0, 0, 0));

    // Step 0: input reaches all of a, the zero weight too (3 updates); a0 fires and so does b (1).
    // Step 1: only a1 still has a voltage (1).
    assertThat(result.get("counts").toString())
        .isEqualTo(
            "{\"input_spikes\":1,\"spikes\":2,\"synaptic_ops\":4,\"neuron_visits\":8,\"neuron_updates\":5,\"messages\":2,\"hops\":0}");
    assertClose(result, "/energy_j/neuron", (8 * 51.2 + 5 * 21.6 + 2 * 69.3) * 1e-12);
    assertClose(result, "/energy_j/synapse", 4 * 35.5e-12);
    assertClose(result, "/energy_j/network", 2 * 111e-12);
    assertClose(
        result, "/layers/0/energy_j", (6 * 51.2 + 4 * 21.6 + 69.3 + 3 * 35.5 + 111) * 1e-12);
    assertClose(result, "/layers/1/energy_j", (2 * 51.2 + 21.6 + 69.3 + 35.5 + 111) * 1e-12);
    assertClose(result, "/cores/1/energy_j", (2 * 51.2 + 21.6 + 69.3 + 35.5 + 111) * 1e-12);
    // a starts one step late and b two, so there are four barriers. The busiest core:
    //   0: a receives, 16 + 3 x 3.8      1: a runs step 0, 3 x 6 + 3 x 3.7 + 30 + 5.1
    //   2: b runs step 0, 6 + 3.7 + 30   3: b runs step 1, 6
    double seconds = (4 * 600 + 27.4 + 64.2 + 39.7 + 6) * 1e-9;
    assertClose(result, "/latency_s/total", seconds);
    assertClose(result, "/energy_j/static", 0.029 * seconds);
    double total = (8 * 51.2 + 5 * 21.6 + 2 * 69.3 + 4 * 35.5 + 2 * 111) * 1e-12 + 0.029 * seconds;
    assertClose(result, "/energy_j/total", total);
    assertClose(result, "/per_sample/0/energy_j", total);
    // Every neuron counts in the first step, and no voltage changes in the second.
    assertClose(result, "/neurobench/membrane_updates", 4);
    assertClose(result, "/neurobench/connection_sparsity", 0.4444);
  }

  @Test
  void shouldTakeAStepALayerInChipTiming() throws IOException {
    Path input = Fixtures.npy(folder.resolve("x.npy"), "(3, 2)", 1, 0, 0, 0, 0, 0);
    JsonNode result = Cli.json("run", chain(), input, "--timing chip --readout first");

    assertThat(Cli.output(result)).containsExactly(2);
    assertClose(result, "/latency_s/total", (3 * 600 + 27.4 + 64.2 + 39.7) * 1e-9);
  }

  @Test
  void shouldChargeHopsAndBarriersByTileAndStaticPowerByChip() throws IOException {
    // Ten neurons, one to a core and a tile, on chips of 2 x 4 tiles: (0, 0..3), (1, 0..3),
    // (2, 0..1).
    Path chip =
        Fixtures.chip(
            folder.resolve("chip.yaml"),
            "1024 neurons",
            "1 neuron",
            "4 cores",
            "1 core",
            "8 tiles",
            "2 tiles");
    Path model =
        NirGraph.withInput(1)
            .then("w", "Linear", "weight", new double[10][1])
            .then("a", "IF", "v_threshold", 1.0)
            .output()
            .write(folder.resolve("m.nir"));
    JsonNode result =
        Cli.json("run", model, Fixtures.npy(folder.resolve("x.npy"), "(1, 1)", 3), "--chip", chip);

    // A count of 3 is three spikes, each with ten messages, 8 hops in x and 13 in y.
    assertClose(result, "/counts/hops", 3 * 21);
    assertClose(result, "/energy_j/network", 3 * (10 * 111 + 8 * 3.0 + 13 * 4.2) * 1e-12);
    double seconds = (2 * 1400 + 3 * (16 + 3.8) + 9.7) * 1e-9;
    assertClose(result, "/latency_s/total", seconds);
    assertClose(result, "/energy_j/static", 2 * 0.029 * seconds);
    assertThat(result.get("unpriced").toString()).contains("links between chips");
  }

  @Test
  void shouldCountARealValueAsOneGradedSpike() throws IOException {
    JsonNode result =
        Cli.json("run", chain(), Fixtures.npy(folder.resolve("x.npy"), "(1, 2)", 0.25, 3));

    assertClose(result, "/counts/input_spikes", 2);
    assertClose(result, "/neurobench/effective_macs", 2);
    assertThat(result.get("unpriced").toString()).contains("graded spike");
  }

  @Test
  void shouldPayTwoBarriersAStepForACycleThroughTwoLayers() {
    Path model =
        NirGraph.withInput(1)
            .then("a", "IF", "v_threshold", 1.0)
            .then("b", "IF", "v_threshold", 1.0)
            .output()
            .edge("b", "a")
            .write(folder.resolve("m.nir"));

    // The input's step, then a and b in turn five times, each with one idle neuron.
    assertClose(
        Cli.json("run", model, "--steps 5"), "/latency_s/total", (11 * 600 + 10 * 6) * 1e-9);
    assertThat(Cli.call("inspect", model).out())
        .containsPattern("b +a .*carries the previous step")
        .contains("2 barriers a step");
  }

  @Test
  void shouldChargeTheConvPriceForAFoldedPoolAndConvolution() throws IOException {
    Path model =
        NirGraph.withInput(1, 4, 4)
            .then("pool", "SumPool2d", "kernel_size", 2)
            .then("conv", "Conv2d", "weight", new double[3][1][2][2], "padding", 1)
            .then("a", "IF", "v_threshold", 1.0)
            .output()
            .write(folder.resolve("m.nir"));
    double[] frame = new double[16];
    frame[5] = 1;

    // The pooled pixel meets four taps of three kernels.
    assertClose(
        Cli.json("run", model, Fixtures.npy(folder.resolve("x.npy"), "(1, 16)", frame)),
        "/energy_j/synapse",
        12 * 24e-12);
  }

  @Test
  void shouldGiveLatencyPercentilesOverSamples() throws IOException {
    double[] counts = new double[400];
    Arrays.setAll(counts, i -> i % 2 == 0 ? 0 : (i + 1) / 2.0);
    JsonNode result =
        Cli.json("run", chain(), Fixtures.npy(folder.resolve("x.npy"), "(200, 1, 2)", counts));

    double[] sorted = Cli.column(result.get("per_sample"), "latency_s");
    assertThat(sorted).isSorted().doesNotHaveDuplicates();
    assertThat(result.at("/latency_s/p50").asDouble())
        .isCloseTo(sorted[99], withinPercentage(0.01));
    assertThat(result.at("/latency_s/p99").asDouble())
        .isCloseTo(sorted[197], withinPercentage(0.01));
    assertClose(result, "/latency_s/max", sorted[199]);
  }
}
