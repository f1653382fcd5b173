package spikejoule.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.Result;
import spikejoule.network.Probe;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.NirGraph;
import spikejoule.testing.Shared;
import spikejoule.testing.Steps;
import spikejoule.trace.InputSource;

/** The three modes and the price of a leak, worked by hand on the 45nm preset. */
class ModesTest {
  @TempDir Path folder;

  private static void assertPicojoules(JsonNode result, String part, double expected) {
    assertThat(result.at("/energy_j/" + part).asDouble())
        .isCloseTo(expected * 1e-12, withinPercentage(1e-9));
  }

  /** Two inputs into one IF neuron, with a threshold of 1. */
  private Path pair(double first, double second) {
    return NirGraph.withInput(2)
        .then("w", "Linear", "weight", new double[][] {{first, second}})
        .then("a", "IF", "r", 1.0, "v_threshold", 1.0)
        .output()
        .write(folder.resolve("pair.nir"));
  }

  /** One spike on the first input, and three silent steps. */
  private Path impulse() throws IOException {
    return Fixtures.npy(folder.resolve("x.npy"), "(4, 2)", 1, 0, 0, 0, 0, 0, 0, 0);
  }

  // The neuron stays under its threshold and keeps a voltage, so the clock visits and updates it 4
  // times, at 10.1 pJ and the leak's price. Input visits it once, and adds 20 pJ to wake it and
  // 30.1 for a time stamp. The synaptic operation is one addition.
  @ParameterizedTest
  @CsvSource({
    "clock, none, 4, 40.4, 0, 1",
    "clock, linear, 4, 80.8, 0, 5",
    "clock, exponential, 4, 92.8, 4, 1",
    "clock, two-state, 4, 185.6, 8, 5",
    "input, none, 1, 30.1, 0, 1",
    "input, linear, 1, 70.3, 0, 2",
    "input, exponential, 1, 73.3, 1, 1",
    "input, two-state, 1, 96.5, 2, 2",
    "event, none, 1, 0.1, 0, 1"
  })
  void shouldPriceEachLeakInEachMode(
      String mode, String leak, int visits, double picojoules, int multiplications, int additions)
      throws IOException {
    JsonNode result =
        Cli.json(
            "run",
            pair(0.25, 0),
            impulse(),
            "--chip 45nm --tau-mem 10 --tau-syn 0.5 --mode " + mode + " --leak " + leak);

    assertPicojoules(result, "neuron", picojoules);
    assertPicojoules(result, "synapse", 25.1);
    assertThat(result.at("/layers/0/leak").asText()).isEqualTo(leak);
    assertThat(result.at("/counts/neuron_visits").asInt()).isEqualTo(visits);
    assertThat(Cli.numbers(result.get("operations")))
        .containsExactly(multiplications, additions, visits);
    assertThat(result.get("warnings").toString()).contains("not the same as retraining");
    assertThat(result.at("/latency_s/total").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "--tau-mem inf, 0.5",
    "--tau-mem 0, 0",
    "--tau-mem 3, 0.18393972", // 0.5 / e
    "--tau-mem 6ms --bin 2ms, 0.18393972",
    "--tau-mem 3 --leak linear, 0.07479697", // 0.5 - 3 (1 - exp(-1 / 3)) / 2
    "--tau-syn inf --threshold 3, 2", // The current stays, and is added four times.
    "--threshold 0.4, 0"
  })
  void shouldChangeTheLeakAndThreshold(String options, double voltage) throws IOException {
    assertThat(Cli.output(Cli.json("run", pair(0.5, 0), impulse(), "--readout last " + options))[0])
        .isCloseTo(voltage, within(1e-6));
  }

  @Test
  void shouldRoundToFewerBitsOnAnyChip() throws IOException {
    Path input = Fixtures.npy(folder.resolve("x.npy"), "(1, 2)", 0, 1);

    // Three bits leave thirds of the largest weight.
    assertThat(
            Cli.output(
                Cli.json(
                    "run", pair(0.9, 0.5), input, "--chip 45nm --weight-bits 3 --readout last"))[0])
        .isCloseTo(0.6, within(1e-6));
  }

  @Test
  void shouldKeepANeuronAwakeWhileItsCurrentCouldMakeItFire() throws IOException {
    // v is 0.6, 0.96, 1.18: it fires in the third step, with no input. Then the current of 0.22 and
    // less could still lift a voltage at the threshold over it.
    JsonNode result =
        Cli.json("run", pair(0.6, 0), impulse(), "--tau-syn 2 --mode input --readout first");

    assertThat(Cli.output(result)).containsExactly(2);
    assertThat(result.at("/counts/neuron_visits").asInt()).isEqualTo(4);
    assertThat(result.requiredAt("/mapping/fits").asBoolean()).isFalse();
    assertThat(result.get("warnings").toString()).contains("loihi has no input-driven mode");
    assertThat(result.get("unpriced").toString()).contains("time stamp", "what a leak adds");
  }

  private Path events(String rows) throws IOException {
    return Files.writeString(folder.resolve("events.csv"), "t_us,x,y,p\n" + rows);
  }

  private Path camera() {
    return NirGraph.withInput(2, 1, 2)
        .then("flat", "Flatten")
        .then("w", "Linear", "weight", new double[][] {{0, 0, -1.5, 1.5}})
        .then("a", "IF", "r", 1.0, "v_threshold", 1.0)
        .output()
        .write(folder.resolve("camera.nir"));
  }

  @Test
  void shouldTakeEventsInOrderOfTime() throws IOException {
    String options = "--sensor 2x1 --include-incomplete --mode ";

    assertThat(
            Cli.output(Cli.json("run", camera(), events("0,1,0,1\n5,0,0,1\n"), options + "clock")))
        .containsExactly(0);
    assertThat(
            Cli.output(Cli.json("run", camera(), events("0,1,0,1\n5,0,0,1\n"), options + "event")))
        .containsExactly(1);
    assertThat(
            Cli.output(Cli.json("run", camera(), events("0,0,0,1\n5,1,0,1\n"), options + "event")))
        .containsExactly(0);
  }

  @Test
  void shouldTimeEventsWithNoBarrierAndStopAtTheLastBin() throws IOException {
    Path events = events("0,1,0,1\n1500,1,0,1\n2000,1,0,1\n");
    JsonNode result =
        Cli.json("run", camera(), events, "--sensor 2x1 --mode event --steps 2 --pace realtime");

    // On Loihi's prices, the core visits, updates and fires its neuron twice.
    assertThat(Cli.output(result)).containsExactly(2);
    assertThat(result.get("steps").asInt()).isZero();
    assertThat(result.at("/latency_s/total").asDouble())
        .isCloseTo(2 * (6 + 3.7 + 30) * 1e-9, withinPercentage(1e-9));
    assertThat(result.at("/energy_j/static").asDouble())
        .isCloseTo(0.029 * 0.002, withinPercentage(1e-9));
  }

  @Test
  void shouldTakeACountOfSpikesOneByOne() throws IOException {
    Path input = Fixtures.npy(folder.resolve("x.npy"), "(1, 2)", 5, 0);

    assertThat(Cli.output(Cli.json("run", pair(0.6, 0), input, "--mode event"))).containsExactly(2);
  }

  @ParameterizedTest
  @CsvSource({
    "--mode event --tau-mem 5, it leaks",
    "--mode event --latency mesh, needs steps",
    "--mode event --window 2ms, needs steps",
    "--mode event --noise gaussian:1, real values",
    "--mode event --reset discard, firing rule",
    "--leak exponential, needs a finite --tau-mem",
    "--leak two-state, needs a --tau-syn",
    "--tau-mem -1, 0 or more",
    "--weight-bits 12, from 2 to 9",
    "--speed 2 --window 2ms, exclude each other"
  })
  void shouldSayWhyItCannot(String options, String cause) throws IOException {
    assertThat(Cli.refusal("run", pair(0.5, 0), impulse(), options)).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({"0.25, 120", "3, 10", "4, 8"})
  void shouldPlayTheSameSpikesAtAnotherSpeed(double speed, int steps) {
    JsonNode result = Cli.json("demo", "--speed " + speed);

    assertThat(result.get("steps").asInt()).isEqualTo(10 * steps);
    assertThat(result.at("/counts/input_spikes").asLong())
        .isPositive()
        .isEqualTo(Cli.json("demo").at("/counts/input_spikes").asLong());
  }

  @Test
  void shouldGiveTheSameEventsOnAnyChip() {
    JsonNode loihi = Cli.json("demo", "--mode event --leak none --steps 3");
    JsonNode other = Cli.json("demo", "--mode event --leak none --steps 3 --chip truenorth");

    assertThat(other.at("/mapping/cores").asInt())
        .isGreaterThan(loihi.at("/mapping/cores").asInt());
    assertThat(Cli.column(other.get("layers"), "spikes"))
        .isEqualTo(Cli.column(loihi.get("layers"), "spikes"))
        .isNotEmpty()
        .doesNotContain(0);
  }

  @Test
  void shouldComeCloseToARealSpeck() throws IOException {
    String answers = "models/nmnist_cnn/expected.npz";
    Path model = Shared.path("models/nmnist_cnn/cnn_sinabs.nir");
    Runner runner = Runner.load(model, Settings.of(Steps.options("like=sinabs chip=speck")));
    List<double[]> counts = new ArrayList<>();
    Probe probe =
        (step, spikes, voltages) -> {
          double[] sums = counts.get(counts.size() - 1);
          Arrays.setAll(sums, i -> sums[i] + spikes[i]);
        };
    try (ZipFile zip = new ZipFile(Shared.path("events/nmnist_test100.zip").toFile())) {
      for (double sample : Shared.array(answers, "digit_samples")) {
        String name = String.format(Locale.ROOT, "%05d.bin", (int) sample + 1);
        ZipEntry entry =
            zip.stream().filter(each -> each.getName().endsWith(name)).findFirst().orElseThrow();
        Path file = Fixtures.write(folder.resolve(name), zip.getInputStream(entry).readAllBytes());
        counts.add(new double[4096]);
        Result result =
            runner.run(
                List.of(new InputSource(file, null)),
                new Runner.Watchers(
                    (done, total, unit) -> {},
                    null,
                    Map.of(runner.model().network().name(0), probe),
                    window -> {}));
        assertThat(result.mapping().fits()).isTrue();
      }
    }
    RealVector ours =
        MatrixUtils.createRealVector(counts.stream().flatMapToDouble(DoubleStream::of).toArray());
    RealVector speck =
        MatrixUtils.createRealVector(Shared.array(answers, "first_layer_counts_speck"));

    assertThat(ours.getL1Norm())
        .isEqualTo(105_827)
        .isCloseTo(speck.getL1Norm(), withinPercentage(2));
    assertThat(ours.cosine(speck)).isCloseTo(0.99896, within(1e-5));
  }
}
