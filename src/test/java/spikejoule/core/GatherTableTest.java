package spikejoule.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import spikejoule.network.Convolution;
import spikejoule.network.Convolution.Axis;
import spikejoule.network.Folding;
import spikejoule.network.LinearMaps;
import spikejoule.network.Synapses;
import spikejoule.neuron.NeuronKernel;
import spikejoule.neuron.SynapticInput;
import spikejoule.spike.SpikeBuffer;
import spikejoule.testing.Rasters;

/** Wide convolutions against adding their synapses one by one. */
class GatherTableTest {
  private static Axis axis(SplittableRandom random, int size) {
    int kernel = random.nextInt(1, 4);
    return new Axis(size, kernel, random.nextInt(1, 3), 1, random.nextInt(kernel), 1);
  }

  /** A convolution with 16 to 150 output channels in a group, which may follow a pool. */
  private static Synapses convolution(SplittableRandom random) {
    int groups = random.nextInt(1, 3);
    int channels = groups * random.nextInt(1, 40);
    int side = random.nextInt(3, 9);
    Convolution wide =
        new Convolution(
            channels,
            groups * random.nextInt(16, 151),
            groups,
            axis(random, side),
            axis(random, side));
    Synapses weights =
        wide.synapses(
            (out, in, row, column) -> random.nextInt(9) == 0 ? -0f : random.nextFloat() - 0.5f);
    if (random.nextBoolean()) {
      return weights;
    }
    int width = 2 * side;
    Synapses pool =
        LinearMaps.selection(
            width * width * channels,
            side * side * channels,
            source ->
                (source / channels / width / 2 * side + source / channels % width / 2) * channels
                    + source % channels);
    return Folding.fold(pool, weights, wide.output());
  }

  @Property(tries = 120, seed = "1", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheBitsOfAddingEachSynapseInTheOrderOfTheWords(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Synapses weights = convolution(random);
    // The section may begin and end in the middle of a position.
    int first = random.nextInt(weights.targets() / 8 + 1);
    int size = weights.targets() - first - random.nextInt(weights.targets() / 8 + 1);
    SectionSynapses synapses =
        new SectionSynapses(
            weights, IntStream.range(first, first + size).toArray(), new HashMap<>());
    synapses.build();
    Statistics.collect(synapses.table() instanceof GatherTable);
    Statistics.coverage(share -> share.check(true).percentage(percent -> percent > 80));

    SynapticInput[] ring = {new SynapticInput(size, false)};
    float[] expected = ring[0].unmarkedSums().clone();
    // The second delivery adds to the first.
    for (double rate : new double[] {0.01, random.nextDouble()}) {
      List<Integer> sources =
          new ArrayList<>(
              IntStream.range(0, weights.sources())
                  .filter(i -> random.nextDouble() < rate)
                  .boxed()
                  .toList());
      if (random.nextInt(3) == 0) {
        Collections.shuffle(sources, new Random(seed));
      }
      int[] addresses = sources.stream().mapToInt(Integer::intValue).toArray();
      float[] payloads = new float[addresses.length];
      for (int word = 0; word < addresses.length; word++) {
        float payload = random.nextInt(5) == 0 ? 2 * random.nextFloat() - 1 : 1;
        payloads[word] = payload;
        weights.forEach(
            addresses[word],
            (target, weight, delay) -> {
              if (target >= first && target < first + size) {
                expected[target - first] += weight * payload + 0f;
              }
            });
      }
      synapses.table().deliver(addresses, payloads, 0, addresses.length, ring, 0);
      assertThat(Arrays.equals(ring[0].unmarkedSums(), expected)).isTrue();
    }

    // A neuron that holds its state is stepped only if its block was marked.
    NeuronKernel kernel = Rasters.PLAIN_IF.kernel(IntStream.range(0, size).toArray());
    kernel.step(ring[0], new SpikeBuffer(1, 0, false));
    assertThat(BitSet.valueOf(kernel.updates()).stream().toArray())
        .isEqualTo(
            IntStream.range(0, size).filter(i -> SynapticInput.arrived(expected[i])).toArray());
  }
}
