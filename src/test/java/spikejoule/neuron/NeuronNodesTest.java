package spikejoule.neuron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Probed;

/** Alpha and adaptive neurons, starting voltages, caps on spikes, and Loihi's finer input. */
class NeuronNodesTest {
  // The time constants that keep a half and a quarter in each step.
  private static final String HALF = "1.4426950408889634";
  private static final String QUARTER = "0.7213475204444817";

  private static final String ALPHA = "Alpha, r: 2, tau_decay: " + HALF + ", tau_rise: " + QUARTER;
  private static final String ADAPTIVE = "AdaptiveLIF, tau_mem: .inf, tau_adapt: " + HALF;

  @TempDir Path folder;

  private Path network(String fields) throws IOException {
    return Files.writeString(
        folder.resolve("net.yaml"),
        """
        format: 1
        nodes:
        - {name: x, type: Input, shape: [1]}
        - {name: w, type: Linear, weight: [[1]]}
        - {name: n, type: %s}
        """
            .formatted(fields));
  }

  private Path input(double... values) throws IOException {
    return Fixtures.npy(folder.resolve("x.npy"), "(" + values.length + ", 1)", values);
  }

  private Probed run(String fields, String options, double... input) throws IOException {
    return Probed.run(folder, "n", "run", network(fields), input(input), options);
  }

  private Probed run(String fields, double... input) throws IOException {
    return run(fields, "--dt 1", input);
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  // After an input of 4, e is 4, 2, 1, 0.5 and h is -4, -1, -0.25, -0.0625.
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "threshold: 2; 0 0 0 0; 0 2 1.5 0.875",
        "threshold: 2, fire: ge; 0 1 0 0; 0 0 0 0",
        "threshold: 1.75, reset: discard; 0 1 0 0; 0 2 0 0",
        // In step 2, v = 1.5 - 1, and e becomes 1 - 1.75.
        "threshold: 1.75, subtraction: snntorch; 0 1 0 0; 0 2 0.5 -0.75"
      })
  void shouldAnswerWithAnAlphaCurveAndResetByEachRule(String fields, String spikes, String voltage)
      throws IOException {
    Probed run = run(ALPHA + ", " + fields, 4, 0, 0, 0);

    assertThat(run.spikes()).containsExactly(numbers(spikes));
    assertThat(run.voltage()).containsExactly(numbers(voltage));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        // The threshold is 1, 2, 1.5 and 2.25.
        "adapt_threshold: 1; 1.25 1.25 1.25 1.25; 1 0 1 0; 0 1.25 0 1.25",
        "adapt_threshold: 1, reset: subtract; 1.25 1.25 1.25 0; 1 0 1 0; 0.25 1.5 1.25 1.25",
        "adapt_current: -1; 1.5 0 0 0; 1 0 0 0; 0 -1 -1.5 -1.75",
        "adapt_current: -1, floor: -1.25; 1.5 0 0 0; 1 0 0 0; 0 -1 -1.25 -1.25",
        // The threshold is 1, 3 and 2.
        "adapt_threshold: 1, reset: subtract, multi_spike: true, max_spikes: 2; 4.5 0 0; 2 0 1;"
            + " 2.5 2.5 0.5",
        "threshold: 9, v_start: 1, tau_syn: " + HALF + "; 2 0 0; 0 0 0; 3 4 4.5",
        "threshold: 9, lag: 1, tau_syn: " + HALF + "; 2 0 0; 0 0 0; 0 2 3"
      })
  void shouldAdaptToItsOwnSpikes(String fields, String input, String spikes, String voltage)
      throws IOException {
    Probed run = run(ADAPTIVE + ", " + fields, numbers(input));

    assertThat(run.spikes()).containsExactly(numbers(spikes));
    assertThat(run.voltage()).containsExactly(numbers(voltage));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--precision trained", "--precision chip", "--mode input"})
  void shouldCapTheSpikesOfAStepAndKeepTheRest(String options) throws IOException {
    String capped = "IF, v_threshold: 1, reset: subtract, multi_spike: true, max_spikes: 2";

    assertThat(run(capped, options, 5.5, 0, 0, 0).spikes()).containsExactly(2, 2, 1, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--precision trained", "--precision chip", "--mode input"})
  void shouldStartAtTheGivenVoltage(String options) throws IOException {
    assertThat(run("IF, v_threshold: 1.5, v_start: -1", options, 0, 1, 1, 1).voltage())
        .containsExactly(new double[] {-1, 0, 1, 0}, within(1e-4));
    assertThat(run("IF, v_threshold: 1.5, v_start: 2", options, 0, 0).times()).containsExactly(0);
    assertThat(run("IF, v_threshold: 1, v_start: -3, floor: -1", options, 0, 1).voltage())
        .containsExactly(new double[] {-1, 0}, within(1e-4));
  }

  @Test
  void shouldStartAtTheResetValueAndFireAtTheThresholdAsSpikingJellyDoes() throws IOException {
    // With dt = 1e-4, v += (-1 - v + x) / 2.
    String lif = "LIF, tau: 2e-4, v_leak: -1, v_reset: -1, v_threshold: 1";
    Probed run = run(lif, "--like spikingjelly --dt 1e-4", 0, 2, 3, 2);

    assertThat(run.voltage()).containsExactly(-1, 0, -1, 0);
    assertThat(run.times()).containsExactly(2);
  }

  @Test
  void shouldKeepFractionsOfAWeightInLoihisCurrentOnlyIfAsked() throws IOException {
    // 64 x 0.7 = 44.8, which is cut to 44. Otherwise 0.7 rounds to 1. Half of v is kept.
    String decays = ", i_decay: 4096, v_decay: 2048";

    assertThat(run("LoihiCUBA, threshold: 9" + decays, 0.7, 0).voltage()).containsExactly(64, 32);
    assertThat(run("LoihiCUBA, threshold: 9, fine_input: 1" + decays, 0.7, -0.7).voltage())
        .containsExactly(44, -22);
    assertThat(run("LoihiCubaLI, unit: 0.25" + decays, 100, 0).voltage())
        .containsExactly(1600, 800);
  }

  @ParameterizedTest
  @ValueSource(strings = {ALPHA, ADAPTIVE})
  void shouldPriceTwoDecaysAndSayThatLoihiLacksTheModel(String fields) throws IOException {
    JsonNode result = run(fields, 4, 0, 0).result();

    assertThat(result.at("/operations/multiplications").asLong()).isEqualTo(2 * 3);
    assertThat(result.get("warnings").toString()).contains("loihi lacks the neuron model");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ALPHA + ", subtraction: snntorch",
        ADAPTIVE + ", adapt_threshold: 1, lag: 1",
        "IF, v_threshold: 1, v_start: -2, multi_spike: true, max_spikes: 2"
      })
  void shouldConvertWithoutChangingASpike(String fields) throws IOException {
    Probed original = run(fields, 6, 0, 3, 0, 0);
    Path copy = folder.resolve("copy.yaml");
    assertThat(Cli.call("convert", network(fields), copy).status()).isZero();
    Probed converted = Probed.run(folder, "n", "run", copy, folder.resolve("x.npy"));

    assertThat(original.times()).isNotEmpty();
    assertThat(converted.spikes()).isEqualTo(original.spikes());
    assertThat(converted.voltage()).isEqualTo(original.voltage());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        ALPHA + "; --leak none; these Alpha neurons can be changed only in their file",
        ADAPTIVE + "; --mode event; its AdaptiveLIF neurons are defined by steps",
        ALPHA + "; --reset subtract; no subtraction but snntorch",
        ADAPTIVE + "; --reset discard; reset in the step of the spike",
        "IF, v_threshold: 1, max_spikes: 1.5; --dt 1; 'max_spikes' must be a whole number"
      })
  void shouldRefuseByName(String fields, String options, String message) throws IOException {
    assertThat(Cli.refusal("run", network(fields), input(1), options)).contains(message);
  }
}
