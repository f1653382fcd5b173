package spikejoule.spike;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpikeBufferTest {
  /** The largest count is past the length of the array of ones that buffers share. */
  @ParameterizedTest
  @ValueSource(ints = {1, 100, 200_000})
  void shouldKeepEarlierPacketsAndOtherBuffersWhenAPayloadIsNotOne(int ones) {
    SpikeBuffer buffer = new SpikeBuffer(1, 0, false);
    int[] neurons = IntStream.range(0, ones).toArray();
    buffer.addSingles(neurons, neurons, ones);
    buffer.endStep();
    Packet earlier = buffer.packet();
    buffer.add(7, 3);
    buffer.addSingles(neurons, neurons, ones);
    buffer.endStep();
    SpikeBuffer other = new SpikeBuffer(1, 0, false);
    IntStream.rangeClosed(0, ones).forEach(neuron -> other.add(neuron, 1));

    assertThat(earlier.spikesIn(0)).isEqualTo(ones);
    assertThat(buffer.packet().onlyOnes()).isFalse();
    assertThat(buffer.packet().spikesIn(0)).isEqualTo(ones);
    assertThat(buffer.packet().spikesIn(1)).isEqualTo(3 + ones);
    assertThat(other.packet().payloads()[ones]).isEqualTo(1);
  }
}
