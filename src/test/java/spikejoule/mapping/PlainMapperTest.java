package spikejoule.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.chip.Chips;
import spikejoule.importer.ModelFile;
import spikejoule.importer.ModelOptions;
import spikejoule.network.Network;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.NirGraph;

class PlainMapperTest {
  @TempDir Path folder;

  private static NirGraph dense(int inputs, int neurons) {
    return NirGraph.withInput(inputs)
        .then("w", "Linear", "weight", new float[neurons][inputs])
        .then("a", "IF", "v_threshold", 1.0);
  }

  private Mapping map(NirGraph graph, String... chipChanges) throws IOException {
    Network network =
        new ModelFile(graph.output().write(folder.resolve("m.nir")))
            .read(ModelOptions.NONE, Chips.load("loihi"), 0)
            .network();
    return PlainMapper.map(
        network, Chips.load(Fixtures.chip(folder.resolve("c.yaml"), chipChanges).toString()));
  }

  private static int[] sizes(Mapping mapping) {
    assertThat(mapping.problems()).isEmpty();
    return mapping.slices().stream().mapToInt(Slice::size).toArray();
  }

  @Test
  void shouldFillCoresToTheNeuronLimit() throws IOException {
    assertThat(sizes(map(dense(2, 1024)))).containsExactly(1024);
    assertThat(sizes(map(dense(2, 1025)))).containsExactly(1024, 1);
  }

  @Test
  void shouldSplitByMemory() throws IOException {
    // 2^20 bits / (784 x 8) = 167.2
    assertThat(sizes(map(dense(784, 400)))).containsExactly(167, 167, 66);
  }

  @Test
  void shouldStoreAKernelOnceAndSplitAnImageByInputAxons() throws IOException {
    // Each position receives 64 lines of its own, so 64 of them use the 4,096 axons.
    NirGraph graph =
        NirGraph.withInput(64, 10, 10)
            .then("c", "Conv2d", "weight", new float[2][64][1][1])
            .then("a", "IF", "v_threshold", 1.0);

    assertThat(sizes(map(graph, "1048576 bits", 2 * 64 * 8 + " bits"))).containsExactly(128, 72);
  }

  @Test
  void shouldSplitByOutputAxons() throws IOException {
    // b takes five cores, so a core of a can have 4,096 / 5 neurons.
    NirGraph graph =
        dense(1, 1024)
            .then("w2", "Linear", "weight", new float[640][1024])
            .then("b", "IF", "v_threshold", 1.0);

    assertThat(sizes(map(graph))).containsExactly(819, 205, 128, 128, 128, 128, 128);
  }

  @ParameterizedTest
  @CsvSource({"6, 1024", "7, 512", "62, 128"})
  void shouldTradeNeuronsForDelay(double delay, int neurons) throws IOException {
    NirGraph graph =
        NirGraph.withInput(1024)
            .then("d", "Delay", "delay", delay)
            .then("a", "IF", "v_threshold", 1.0);

    assertThat(sizes(map(graph))).containsOnly(neurons);
  }

  @Test
  void shouldNameADelayPastTheRange() throws IOException {
    NirGraph graph =
        NirGraph.withInput(1024)
            .then("d", "Delay", "delay", 63.0)
            .then("a", "IF", "v_threshold", 1.0);

    assertThat(map(graph).problems())
        .singleElement()
        .asString()
        .contains("layer 'a'", "63 steps of delay", "allows 62");
  }

  @Test
  void shouldCountThePaddingOfASkipConnectionAsDelay() throws IOException {
    NirGraph graph =
        dense(1, 1)
            .then("b", "IF", "v_threshold", 1.0)
            .then("c", "IF", "v_threshold", 1.0)
            .edge("in", "c");

    assertThat(map(graph, "62 steps", "1 step").problems())
        .singleElement()
        .asString()
        .contains("layer 'c'", "2 steps of delay");
  }

  @Test
  void shouldEstimateButMarkALayerWithTooLargeAFanIn() throws IOException {
    assertThat(map(dense(4096, 2)).fits()).isTrue();
    Path model = dense(4097, 2).output().write(folder.resolve("wide.nir"));
    JsonNode result = Cli.json("run", model, "--steps 1");

    assertThat(result.requiredAt("/mapping/fits").asBoolean()).isFalse();
    assertThat(result.get("warnings").toString())
        .contains("layer 'a'", "4,097 input axons", "hypothetical");
    assertThat(Cli.call("run", model).out()).contains("HYPOTHETICAL");
    assertThat(Cli.refusal("run", model, "--strict")).contains("wide.nir", "layer 'a'", "4,096");
  }
}
