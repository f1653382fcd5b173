package spikejoule.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spikejoule.chip.Chips;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Readout;
import spikejoule.core.Sectioning;
import spikejoule.cost.LatencyMethod;
import spikejoule.mapping.PlainMapper;
import spikejoule.network.LinearMaps;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Projection;
import spikejoule.network.Scoring;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.network.Timing;
import spikejoule.testing.Rasters;

class CorePartitionerTest {
  /** Two chains of three layers, numbered so that their cores alternate. */
  private static final CompiledNetwork CHAINS = chains();

  private static CompiledNetwork chains() {
    Synapses link = LinearMaps.dense(1, 1, (target, source) -> 1);

    Network network =
        new Network(
            Shape.of(1),
            null,
            IntStream.range(0, 6)
                .mapToObj(p -> new Population("n" + p, Shape.of(1), Rasters.PLAIN_IF))
                .toList(),
            IntStream.range(0, 6)
                .mapToObj(p -> new Projection("", p < 2 ? Network.INPUT : p - 2, p, link))
                .toList(),
            List.of(4, 5),
            Timing.TRAINED,
            List.of(),
            0,
            Scoring.UNSAID);
    return new CompiledNetwork(
        network,
        PlainMapper.map(network, Chips.load("loihi")),
        Readout.COUNT,
        LatencyMethod.BOUND,
        Sectioning.COARSEST);
  }

  @Test
  void shouldKeepConnectedCoresOnOneWorker() {
    assertThat(CorePartitioner.of(CHAINS, new long[] {1 << 20, 1 << 20}))
        .containsExactly(0, 1, 0, 1, 0, 1);
  }

  @Test
  void shouldFillEachWorkerToTheByteAndNoFurther() {
    // A slice, one neuron with one slot of input, and a table of one entry in one group.
    long core = 4096 + (56 + 4) + (8 + 24);

    assertThat(CorePartitioner.of(CHAINS, new long[] {core, 5 * core}))
        .containsExactly(0, 1, 1, 1, 1, 1);
    assertThat(CorePartitioner.of(CHAINS, new long[] {core, 5 * core - 1})).isEmpty();
  }
}
