package spikejoule;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Probed;
import spikejoule.testing.Shared;

/** Lava-DL's netx files against their known figures, and integers against a real chip. */
class LavaModelsTest {
  @TempDir Path folder;

  private static Object[] command(String model, String array, String options) {
    Path file = Shared.path("models/" + model);
    return new Object[] {"run", file, file.resolveSibling("data.npz") + ":" + array, options};
  }

  @Test
  void shouldGiveEverySpikeOfTheTinyNetwork() throws IOException {
    for (int layer = 0; layer < 3; layer++) {
      Probed run =
          Probed.run(
              folder,
              "" + layer,
              command("tiny/tiny.net", "input_bias", "--encode bias --steps 15 --timing trained"));
      double[] rows = Shared.array("models/tiny/data.npz", "layer" + layer);

      assertThat(run.spikes()).isEqualTo(Arrays.copyOfRange(rows, rows.length / 16, rows.length));
      assertThat(Cli.column(run.result().get("layers"), "spikes")).containsExactly(6783, 1633, 92);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "network.net, input_a, gt, 0, hidden_a, 1826",
    "network.net, input_a, gt, 1, output_a_computed, 9565",
    "network.net, input_b, ge, 1, output_b, 10178",
    "delayed.net, input_a, gt, 1, output_delayed_computed, 9898"
  })
  void shouldGiveEverySpikeOfTheOxfordNetwork(
      String model, String input, String fire, String layer, String answer, int total)
      throws IOException {
    Probed run = Probed.run(folder, layer, command("oxford/" + model, input, "--fire " + fire));

    assertThat(run.spikes()).isEqualTo(Shared.array("models/oxford/data.npz", answer));
    assertThat(run.times()).hasSize(total);
  }

  @ParameterizedTest
  @CsvSource({"0, 128", "1, 64"})
  void shouldGiveTheMnistPerceptronsCountsAndLastVoltages(int layer, int size) throws IOException {
    String data = "models/mnist_mlp/data.npz";
    Probed run =
        Probed.run(
            folder, "" + layer, command("mnist_mlp/network.net", "input", "--timing trained"));

    assertThat(Cli.column(run.result().get("layers"), "spikes"))
        .containsExactly(84421, 75943, 3574);
    assertThat(outputs(run.result())).isEqualTo(Shared.array(data, "output_counts"));
    assertThat(
            IntStream.range(0, 100 * size)
                .mapToDouble(i -> run.voltage()[(i / size * 32 + 31) * size + i % size])
                .toArray())
        .isEqualTo(Shared.array(data, "final_v_layer" + layer));
  }

  @Test
  void shouldGiveTheBootstrapNetworksSumsInItsOwnNumberOfSteps() throws IOException {
    JsonNode result =
        Cli.json(
            command(
                "mnist_bootstrap/network.net",
                "input_bias",
                "--encode bias --timing trained --readout last"));

    assertThat(Cli.column(result.get("layers"), "spikes"))
        .containsExactly(159395, 113235, 223754, 0);
    assertThat(outputs(result))
        .isEqualTo(Shared.array("models/mnist_bootstrap/data.npz", "output_sums"));
    assertThat(result.at("/mapping/fits").asBoolean()).isTrue();
  }

  private static double[] outputs(JsonNode result) {
    return result.findValues("output").stream()
        .map(Cli::numbers)
        .flatMapToDouble(DoubleStream::of)
        .toArray();
  }

  @Test
  void shouldReproduceTheTraceOfARealLoihi2() throws IOException {
    List<String[]> chip = Shared.csv("models/lif/lif_lava_loihi_fixed.csv");
    Path input =
        Fixtures.npy(
            folder.resolve("x.npy"),
            "(1000, 1)",
            chip.stream().mapToDouble(row -> Double.parseDouble(row[0])).toArray());
    Path model =
        Files.writeString(
            folder.resolve("lif.yaml"),
            "{format: 1, timing: chip, nodes: [{name: x, type: Input}, {name: w, type: Linear,"
                + " weight: [[10]]}, {name: n, type: LoihiCUBA, i_decay: 4096, v_decay: 163,"
                + " threshold: 25}]}");
    Probed run = Probed.run(folder, "n", "run", model, input);

    assertThat(run.times()).containsExactly(461, 511, 711, 761);
    assertThat(run.spikes())
        .isEqualTo(chip.stream().mapToDouble(row -> Double.parseDouble(row[2])).toArray());
    // At its spikes the chip's probe reads 128, which has no effect on the next step.
    assertThat(
            IntStream.range(0, 1000)
                .filter(step -> run.voltage()[step] != Double.parseDouble(chip.get(step)[1])))
        .containsExactly(461, 511, 711, 761);
    assertThat(run.voltage())
        .isEqualTo(
            Shared.csv("models/lif/lif_lava_cpu_fixed.csv").stream()
                .mapToDouble(row -> Double.parseDouble(row[1]))
                .toArray());
  }

  @Test
  void shouldKeepTheNmnistNetworkAccurateInChipPrecision() {
    JsonNode result =
        Cli.json(
            "run",
            Shared.path("models/nmnist_cnn/cnn_sinabs.nir"),
            Shared.path("events/nmnist_test100.zip"),
            "--steps 300 --dt 1 --precision chip");

    assertThat(result.get("accuracy").asDouble()).isGreaterThanOrEqualTo(0.98);
    assertThat(result.at("/quantisation/trained/spikes").asInt())
        .isEqualTo(461020 + 785071 + 402439 + 202317 + 10845);
  }

  @ParameterizedTest
  @CsvSource({
    "tiny/tiny.net, input_bias, --timing trained, --encode bias",
    "tiny/tiny.net, input_bias, --timing chip, --encode direct",
    "oxford/delayed.net, input_b, --fire ge, --steps 500",
    "braille/nested.nir, input, --like snntorch, --steps 256"
  })
  void shouldConvertWithoutChangingAnything(
      String model, String array, String rules, String options) {
    Path converted = folder.resolve("net.yaml");
    Object[] command = command(model, array, rules + " " + options);
    assertThat(Cli.call("convert", command[1], converted, rules).status()).isZero();
    JsonNode before = Cli.json(command);
    JsonNode after = Cli.json("run", converted, command[2], options);

    for (String part : List.of("layers", "counts", "energy_j", "latency_s", "per_sample")) {
      assertThat(after.required(part)).as(part).isEqualTo(before.get(part));
    }
  }
}
