package spikejoule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.chip.Chips;
import spikejoule.importer.Framework;
import spikejoule.importer.ModelFile;
import spikejoule.importer.ModelOptions;
import spikejoule.network.Network;
import spikejoule.network.Timing;
import spikejoule.neuron.NeuronKernel;
import spikejoule.neuron.SynapticInput;
import spikejoule.spike.SpikeBuffer;
import spikejoule.testing.Cli;
import spikejoule.testing.Rasters;
import spikejoule.testing.Shared;

/** Other people's NIR files, against the spikes that their frameworks and chips gave. */
class PublishedModelsTest {
  private static final String CNN = "models/nmnist_cnn/";
  private static final String ANSWERS = CNN + "expected.npz";

  private static Network network(String file, Framework like, Timing timing) {
    ModelOptions options =
        ModelOptions.NONE.with(ModelOptions.DT, 1e-4).with(ModelOptions.TIMING, timing);
    options = like == null ? options : options.with(ModelOptions.LIKE, like);
    return new ModelFile(Shared.path("models/" + file))
        .read(options, Chips.load("loihi"), 0)
        .network();
  }

  private static double[][] column(String csv, int column) throws IOException {
    return Shared.csv("models/lif/" + csv).stream()
        .map(row -> new double[] {Double.parseDouble(row[column])})
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "lif_norse.nir,, TRAINED, lif_norse.csv, 460",
    "lif_norse.nir,, TRAINED, lif_snntorch.csv, 460",
    "lif_norse.nir,, CHIP, lif_lava_cpu_float.csv, 461",
    "lif_rockpool.nir, ROCKPOOL, TRAINED, lif_rockpool.csv, 450"
  })
  void shouldFireOneLifNeuronWhenItsFrameworkDid(
      String model, Framework like, Timing timing, String csv, int first) throws IOException {
    double[][] spikes =
        Rasters.of(network("lif/" + model, like, timing), column("lif_norse.csv", 0)).get(0);

    assertThat(spikes).isDeepEqualTo(column(csv, 2));
    assertThat(Rasters.times(spikes)).hasSize(4).startsWith(first);
  }

  @Test
  void shouldRunRockpoolsFileByNirsOwnRule() throws IOException {
    Network network = network("lif/lif_rockpool.nir", null, Timing.TRAINED);

    assertThat(Rasters.times(Rasters.of(network, column("lif_norse.csv", 0)).get(0)))
        .containsExactly(460, 520, 720, 780);
  }

  @Test
  void shouldFollowNorsesVoltage() throws IOException {
    NeuronKernel kernel =
        network("lif/lif_norse.nir", null, Timing.TRAINED)
            .population(0)
            .model()
            .kernel(new int[] {0});
    double[][] input = column("lif_norse.csv", 0);
    double[][] voltage = column("lif_norse.csv", 1);

    assertThat(input).hasDimensions(1000, 1);
    for (int step = 0; step < input.length; step++) {
      SynapticInput sums = new SynapticInput(1, false);
      sums.sums()[0] = (float) input[step][0];
      kernel.step(sums, new SpikeBuffer(1, 1, false));
      assertThat(kernel.voltage(0)).isCloseTo(voltage[step][0], within(1e-7));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"flat.nir", "nested.nir", "gzip.nir"})
  void shouldGiveTheBrailleNetworksSpikes(String file) throws IOException {
    String data = "models/braille/data.npz";
    List<double[][]> spikes =
        Rasters.of(
            network("braille/" + file, null, Timing.TRAINED), Shared.rows(data, "input", 12));

    assertThat(spikes.get(0)).isDeepEqualTo(Shared.rows(data, "hidden_snntorch", 38));
    assertThat(spikes.get(1)).isDeepEqualTo(Shared.rows(data, "output_computed", 7));
  }

  @Test
  void shouldInferDtAndGiveNeurobenchsFiguresForBraille() {
    JsonNode result =
        Cli.json(
            "run",
            Shared.path("models/braille/flat.nir"),
            Shared.path("models/braille/data.npz") + ":input");

    assertThat(result.at("/settings/dt").asDouble()).isEqualTo(1e-4);
    assertThat(result.requiredAt("/counts/input_spikes").asInt()).isEqualTo(539);
    assertThat(Cli.output(result)).containsExactly(10, 160, 112, 113, 103, 68, 121);
    JsonNode neurobench = result.get("neurobench");
    assertThat(neurobench.get("effective_acs").asDouble()).isEqualTo(25799);
    assertThat(neurobench.get("effective_macs").asDouble()).isZero();
    assertThat(neurobench.get("dense").asDouble()).isEqualTo(554496);
    assertThat(neurobench.get("activation_sparsity").asDouble()).isCloseTo(0.930035, within(5e-7));
    assertThat(neurobench.get("connection_sparsity").asDouble()).isZero();
  }

  @Test
  void shouldInferRockpoolsDt() {
    JsonNode model =
        Cli.json("inspect", Shared.path("models/lif/lif_rockpool.nir"), "--like rockpool");

    assertThat(model.at("/settings/dt").asDouble()).isEqualTo(1e-4);
  }

  private static JsonNode runCnn(String model, String options) {
    return Cli.json(
        "run",
        Shared.path(CNN + model),
        Shared.path("events/nmnist_test100.zip"),
        "--bin 1ms --steps 300 " + options);
  }

  /** The answers' row of a recording: 00001.bin has row 0. */
  private static int row(JsonNode sample) {
    return Integer.parseInt(sample.get("name").asText().substring(2, 7)) - 1;
  }

  @ParameterizedTest
  @ValueSource(strings = {"cnn_sinabs.nir", "batch_axis.nir"})
  void shouldClassifyAllHundredRecordings(String model) throws IOException {
    JsonNode result = runCnn(model, "--dt 1");

    assertThat(result.requiredAt("/counts/input_spikes").asInt()).isEqualTo(384_344);
    assertThat(Cli.column(result.get("layers"), "spikes"))
        .containsExactly(461020, 785071, 402439, 202317, 10845);
    assertThat(result.get("accuracy").asDouble()).isEqualTo(1);
    assertThat(result.at("/mapping/fits").asBoolean()).isTrue();
    double[][] counts = Shared.rows(ANSWERS, "output_counts", 10);
    assertThat(result.get("per_sample")).hasSize(100);
    for (JsonNode sample : result.get("per_sample")) {
      assertThat(Cli.numbers(sample.get("output"))).isEqualTo(counts[row(sample)]);
    }
  }

  @Test
  void shouldFollowTheSinabsRuleWithinTheSinglePrecisionMargin() throws IOException {
    JsonNode result = runCnn("cnn_sinabs.nir", "--like sinabs");

    assertThat(Cli.column(result.get("layers"), "spikes"))
        .containsExactly(new double[] {931474, 2387529, 2189958, 2265560, 167475}, within(6.0));
    assertThat(result.get("accuracy").asDouble()).isEqualTo(0.96);
    double[][] counts = Shared.rows(ANSWERS, "output_counts_sinabs", 10);
    assertThat(result.get("per_sample"))
        .hasSize(100)
        .filteredOn(
            sample -> !Arrays.equals(Cli.numbers(sample.get("output")), counts[row(sample)]))
        .hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void shouldGiveEachFirstLayerNeuronsCount() throws IOException {
    Network network =
        new ModelFile(Shared.path(CNN + "cnn_sinabs.nir"))
            .read(ModelOptions.NONE, Chips.load("loihi"), 0)
            .network();
    double[][] events = Shared.rows(CNN + "input.npz", "events", 6);
    double[] samples = Shared.array(ANSWERS, "digit_samples");
    double[][] expected = Shared.rows(ANSWERS, "first_layer_counts", 4096);

    assertThat(samples).hasSize(10);
    for (int digit = 0; digit < samples.length; digit++) {
      double[][] input = new double[300][2 * 34 * 34];
      for (double[] e : events) {
        if (e[0] == samples[digit]) {
          input[(int) e[1]][(int) ((e[2] * 34 + e[3]) * 34 + e[4])] = e[5];
        }
      }
      double[] counts = new double[4096];
      Stream.of(Rasters.of(network, input).get(0))
          .forEach(step -> Arrays.setAll(counts, i -> counts[i] + step[i]));
      assertThat(counts).isEqualTo(expected[digit]);
    }
  }

  @Test
  void shouldRefuseBrokenGraphsByName() {
    assertThat(Cli.refusal("run", Shared.path("models/refuse/dangling_edges.nir")))
        .contains("dangling_edges.nir", "subgraph 'lif1'", "unknown node 'lif'");
    assertThat(Cli.refusal("run", Shared.path("models/refuse/unfinished.nir")))
        .contains("unfinished.nir", "'type' or 'edges'");
  }
}
