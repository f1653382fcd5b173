package spikejoule.importer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Probed;

/** The nodes that wire layers together: Edges, max pools, convolutions and the layers' order. */
class WiringNodesTest {
  /** A layer n whose voltage is its input in each step. */
  private static final String METER = " {name: n, type: DiscreteLIF, tau_mem: 0, threshold: 9999}";

  /** A layer a that fires when its input is a spike. */
  private static final String RELAY = "{name: a, type: DiscreteIF, threshold: 0.5} ";

  private static final String ONE_EDGE = "type: Edges, shape: 1, source: 0, target: 0, weight: 1";

  /** Four kernels of 2 by 2, which count from -3 to 3 over and over. */
  private static final String KERNELS =
      "[[[[-3, -2], [-1, 0]]], [[[1, 2], [3, -3]]], [[[-2, -1], [0, 1]]], [[[2, 3], [-3, -2]]]]";

  @TempDir Path folder;

  private Path network;
  private Path input;
  private String order = "";

  /** Writes an Input x of this shape followed by the nodes, and one sample for it. */
  private void write(String shape, String nodes, double... values) throws IOException {
    network =
        Files.writeString(
            folder.resolve("net.yaml"),
            "format: 1\n%snodes:\n- {name: x, type: Input, shape: [%s]}\n- %s"
                .formatted(order, shape, nodes.replace("} {", "}\n- {")));
    int size =
        Stream.of(shape.split(", ", -1)).mapToInt(Integer::parseInt).reduce(1, (a, b) -> a * b);
    input =
        Fixtures.npy(
            folder.resolve("x.npy"), "(1, %s, %s)".formatted(values.length / size, shape), values);
  }

  /** Probes layer n, and checks that the network does the same once it has been converted. */
  private Probed run(String shape, String nodes, double... values) throws IOException {
    write(shape, nodes, values);
    Probed first = Probed.run(folder, "n", "run", network, input);
    Path copy = folder.resolve("copy.yaml");
    Cli converted = Cli.call("convert", network, copy);
    assertThat(converted.status()).as(converted.err()).isZero();
    Probed second = Probed.run(folder, "n", "run", copy, input);
    assertThat(second.spikes()).isEqualTo(first.spikes());
    assertThat(second.voltage()).isEqualTo(first.voltage());
    return first;
  }

  private static double[] counting(int count) {
    return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
  }

  @Test
  void shouldAddTheBiasOfEdgesInCOrder() throws IOException {
    String edges =
        "{name: e, type: Edges, shape: [2, 2], source: [0, 1], target: [1, 2], weight: [2, 3],"
            + " bias: [10, 20, 30, 40]}";
    assertThat(run("2", edges + METER, 1, 2).voltage()).containsExactly(10, 22, 36, 40);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", source: [], target: [], weight: []", ", weight: none.npy"})
  void shouldCostNothingForEdgesWithNoEdges(String fields) throws IOException {
    Fixtures.npy(folder.resolve("none.npy"), "(0,)");
    String edges = "{name: e, type: Edges, shape: 2, bias: [1, 2]" + fields + "}";
    Probed run = run("1", RELAY + edges + METER, 1, 1);
    assertThat(run.voltage()).containsExactly(1, 2, 1, 2);
    assertThat(Cli.column(run.result().get("layers"), "spikes")).containsExactly(2, 0);
    // Only the input's two spikes are sent.
    assertThat(run.result().at("/counts/synaptic_ops").asLong()).isEqualTo(2);
    assertThat(run.result().at("/counts/messages").asLong()).isEqualTo(2);
  }

  @Test
  void shouldNotGiveABiasToZeroPadding() throws IOException {
    // The input becomes 11, 12, 13. The convolution gives 23, 36, 25, and the Linear sums its ends.
    String nodes =
        "{name: e, type: Edges, shape: [1, 3], source: [0, 1, 2], target: [0, 1, 2],"
            + " weight: [1, 1, 1], bias: 10}"
            + " {name: c, type: Conv1d, weight: [[[1, 1, 1]]], padding: 1}"
            + " {name: l, type: Linear, weight: [[1, 0, 1], [0, 1, 0]], bias: [100, 200]}";
    assertThat(run("3", nodes + METER, 1, 2, 3).voltage()).containsExactly(148, 236);
  }

  @Test
  void shouldPassABiasThroughAPaddedPool() throws IOException {
    // Each window holds one of the four pixels, and three zeros.
    String nodes =
        "{name: e, type: Edges, shape: [1, 2, 2], bias: [4, 8, 12, 16]}"
            + " {name: p, type: AvgPool2d, kernel_size: 2, padding: 1}";
    Probed run = run("1", nodes + METER, 1);
    assertThat(run.voltage()).containsExactly(1, 2, 3, 4);
    assertThat(run.result().at("/counts/messages").asLong()).isZero();
  }

  @Test
  void shouldKeepCOrderInALayerAfterAReshapedConvolution() throws IOException {
    // Over 2 channels of 3 tokens, the sums are 5, 7, 9 and the differences 3, 3, 3.
    String nodes =
        "{name: c, type: Conv1d, weight: [[[1], [1]], [[-1], [1]]]}"
            + " {name: e, type: Edges, shape: 6, source: [0, 1, 2, 3, 4, 5],"
            + " target: [0, 1, 2, 3, 4, 5], weight: [1, 1, 1, 1, 1, 1]}"
            + " {name: a, type: DiscreteIF, threshold: [4, 8, 8, 2, 4, 4]}"
            + " {name: l, type: Linear, weight: [[1, 2, 4, 8, 16, 32]]}";
    assertThat(run("2, 3", nodes + METER, counting(6)).voltage()).containsExactly(1 + 4 + 8);
    assertThat(Probed.run(folder, "a", "run", network, input).spikes())
        .containsExactly(1, 0, 1, 1, 0, 0);
  }

  @Test
  void shouldMatchPyTorchOnAGroupedDilatedConvolutionWithUnequalStrides() throws IOException {
    String node =
        "{name: c, type: Conv2d, stride: [1, 2], padding: [0, 1], dilation: [2, 1], groups: 2,"
            + " weight: %s}".formatted(KERNELS);
    assertThat(run("2, 3, 4", node + METER, counting(24)).voltage())
        .containsExactly(-2, -22, -24, -25, 5, 40, 8, -20, -32, -3, -39, -40);
  }

  @Test
  void shouldMatchPyTorchOnATransposedConvolution() throws IOException {
    String node =
        "{name: c, type: ConvTranspose2d, stride: [2, 1], padding: [1, 0], dilation: [1, 2],"
            + " output_padding: [1, 0], groups: 2, bias: [10, 20], weight: %s}".formatted(KERNELS);
    assertThat(run("4, 2, 2", node + METER, counting(16)).voltage())
        .containsExactly(
            24, 26, -5, -8, 8, 6, 18, 18, 28, 30, -11, -14, -19, -22, 3, 2, 28, 28, 54, 56, -25,
            -28, 1, 0);
  }

  @Test
  void shouldOverlapTheKernelsOfATransposedConvolution() throws IOException {
    // In each channel, 1 times the kernel starts at 0 and 2 times the kernel starts at 2.
    String node = "{name: c, type: ConvTranspose1d, stride: 2, weight: [[[1, 2, 3], [4, 5, 6]]]}";
    assertThat(run("1, 2", node + METER, 1, 2).voltage())
        .containsExactly(1, 2, 3 + 2, 4, 6, 4, 5, 6 + 8, 10, 12);
  }

  /** Two steps of two rows of four, under windows of 2 by 2 that overlap. */
  private Probed maxPool() throws IOException {
    return run(
        "1, 2, 4",
        RELAY + "{name: n, type: MaxPool2d, kernel_size: 2, stride: 1}",
        new double[] {1, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1});
  }

  @Test
  void shouldFireAMaxPoolOnceForAnySpikesInItsWindow() throws IOException {
    Probed run = maxPool();
    assertThat(run.spikes()).containsExactly(1, 1, 0, 0, 0, 1);
    // The input's 4 spikes have a synapse each. Of the layer's 4, one lies in two windows.
    assertThat(run.result().at("/counts/synaptic_ops").asLong()).isEqualTo(4 + 5);
    assertThat(run.result().at("/mapping/fits").asBoolean()).isTrue();
    assertThat(run.result().at("/neurobench/activation_sparsity").asDouble()).isEqualTo(0.75);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--leak exponential --tau-mem 5",
        "--threshold 1.9",
        "--precision chip",
        "--weight-bits 2",
        "--mode input",
        "--mode event",
        "--reset subtract"
      })
  void shouldLeaveAMaxPoolAsItIs(String options) throws IOException {
    write("1, 2, 2", "{name: n, type: MaxPool2d, kernel_size: 2}", 1, 0, 0, 0, 0, 0, 1, 0);
    JsonNode layer = Cli.json("run", network, input, options).at("/layers/0");
    assertThat(layer.get("spikes").asLong()).isEqualTo(2);
    assertThat(layer.get("leak").asText()).isEqualTo("none");
  }

  @Test
  void shouldPoolAConcatenationThroughDilatedWindows() throws IOException {
    // The row is x, a, a, x, with a one step late. The windows are places 0 and 2, and 1 and 3.
    String nodes =
        RELAY
            + "{name: e, type: Edges, shape: [1, 1, 4], source: [0, 1], target: [1, 2],"
            + " weight: [1, 1], delay: 1}"
            + " {name: f, type: Edges, from: x, shape: [1, 1, 4], source: [0, 1], target: [0, 3],"
            + " weight: [1, 1]}"
            + " {name: n, type: MaxPool2d, from: [e, f], kernel_size: [1, 2], stride: 1,"
            + " dilation: [1, 2]}";
    assertThat(run("2", nodes, 1, 0, 0, 0).spikes()).containsExactly(1, 0, 0, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {name: a, type: DiscreteIF, multi_spike: true}           | layer 'a' may send several
          {name: a, type: LeakyReLU, tau_mem: 1}                   | layer 'a' sends graded values
          {name: a, type: Scale, scale: 2}                         | those of 'x' are weighted by [a]
          {name: a, type: Edges, shape: [1, 1, 2], bias: 1}        | a bias is added
          {name: a, type: DiscreteIF} {name: s, type: Identity, from: [x, a]} | its input is a sum
          {name: a, type: Identity}                                | another value reached it in step 1
          """)
  void shouldRefuseAMaxPoolOfAnythingButPlainSpikes(String nodes, String cause) throws IOException {
    write("1, 1, 2", nodes + " {name: n, type: MaxPool2d, kernel_size: [1, 2]}", 1, 0, 0, 2);
    assertThat(Cli.refusal("run", network, input)).contains("'n' (MaxPool2d)", cause);
  }

  @ParameterizedTest
  @CsvSource({"'[a, n]', 0, 0", "'[a, n]', 2, 2", "'[n, a]', 0, 1", "'[n, a]', 2, 3"})
  void shouldLagAPathToAnEarlierLayerByOneStepMore(String layers, int delay, int step)
      throws IOException {
    order = "order: " + layers + "\n";
    String nodes = RELAY + "{name: e, %s, delay: %s} {name: n, type: DiscreteIF, threshold: 0.5}";
    assertThat(run("1", nodes.formatted(ONE_EDGE, delay), 1, 0, 0, 0, 0).times())
        .containsExactly(step);
  }

  @Test
  void shouldLagADelayedLoopByOneStepMore() throws IOException {
    String nodes =
        "{name: n, type: DiscreteIF, threshold: 0.5, from: [x, e]} {name: e, %s, delay: 2}";
    assertThat(run("1", nodes.formatted(ONE_EDGE), 1, 0, 0, 0, 0, 0, 0).times())
        .containsExactly(0, 3, 6);
  }

  @ParameterizedTest
  @CsvSource({"'', 11", "'order: [a, n]', 11", "'order: [n, a]', 1"})
  void shouldLetTheOrderChooseWhichHalfOfACycleIsFeedback(String stated, double first)
      throws IOException {
    // The input feeds both layers, and each feeds the other. With no order, their names decide.
    order = stated + "\n";
    String nodes =
        "{name: a, type: DiscreteIF, threshold: 0.5, from: [x, n]}"
            + " {name: gain, type: Scale, scale: 10}"
            + METER.replace("}", ", from: [x, gain]}");
    assertThat(run("1", nodes, 1, 0).voltage()).containsExactly(first, 11 - first);
  }

  @ParameterizedTest
  @CsvSource({"'[a]', lacks [n]", "'[a, n, a]', names 'a' twice", "'[a, x, n]', neuron node 'x'"})
  void shouldRefuseAnOrderThatIsNotEachLayerOnce(String layers, String cause) throws IOException {
    order = "order: " + layers + "\n";
    write("1", RELAY + METER.strip(), 1);
    assertThat(Cli.refusal("run", network, input)).contains("net.yaml", "line 2: 'order'", cause);
  }

  @Test
  void shouldGiveALayerTheShapeOfWhatFeedsItAndOnlyWarnIfItFeedsNothing() throws IOException {
    String nodes = RELAY + "{name: idle, type: DiscreteIF}" + METER.replace("}", ", from: a}");
    Probed run = run("2, 1, 2", nodes, 1, 0, 1, 1);
    assertThat(run.voltage()).containsExactly(1, 0, 1, 1);
    assertThat(run.result().get("warnings").toString())
        .contains("'idle' (DiscreteIF) feeds nothing");
    assertThat(Cli.json("inspect", network).get("layers"))
        .hasSize(3)
        .allSatisfy(layer -> assertThat(Cli.numbers(layer.get("shape"))).containsExactly(2, 1, 2));
  }
}
