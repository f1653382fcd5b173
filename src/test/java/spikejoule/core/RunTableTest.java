package spikejoule.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.network.Convolution;
import spikejoule.network.Convolution.Axis;
import spikejoule.network.Synapses;
import spikejoule.neuron.SynapticInput;

/** A convolution's table against adding its synapses one by one. */
class RunTableTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 1})
  void shouldKeepEverySumsOrderWhenItAddsSeveralChannelsAtOnce(double rate) {
    SplittableRandom random = new SplittableRandom(2);
    Axis axis = new Axis(5, 3, 1, 1, 1, 1);
    // With 11 output channels, a run has both blocks and single synapses.
    Synapses weights =
        new Convolution(15, 11, 1, axis, axis)
            .synapses((out, in, row, column) -> random.nextFloat() - 0.5f);
    int[] addresses =
        IntStream.range(0, weights.sources()).filter(i -> random.nextDouble() < rate).toArray();
    float[] payloads = new float[addresses.length];
    float[] expected = new float[weights.targets()];
    Arrays.fill(expected, SynapticInput.NONE);
    for (int word = 0; word < addresses.length; word++) {
      float payload = random.nextInt(10) == 0 ? 3 : 1;
      payloads[word] = payload;
      weights.forEach(
          addresses[word], (target, weight, delay) -> expected[target] += weight * payload + 0f);
    }
    SectionSynapses synapses =
        new SectionSynapses(
            weights, IntStream.range(0, expected.length).toArray(), new HashMap<>());
    synapses.build();
    SynapticInput[] ring = {new SynapticInput(expected.length, false)};
    synapses.table().deliver(addresses, payloads, 0, addresses.length, ring, 0);
    assertThat(Arrays.equals(Arrays.copyOf(ring[0].sums(), expected.length), expected)).isTrue();
  }
}
