package spikejoule.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import spikejoule.cluster.MessageCodec;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;

class PacketsTest {
  private static Packet random(Random random, int steps) {
    SpikeBuffer buffer = new SpikeBuffer(0, 0, random.nextBoolean());
    for (int step = 0; step < steps; step++) {
      boolean ones = random.nextBoolean();
      random
          .ints(random.nextInt(9), 0, 1 << random.nextInt(27))
          .distinct()
          .forEach(
              address ->
                  buffer.add(
                      address, ones ? 1 : Float.intBitsToFloat(random.nextInt() & 0xBFFFFFFF)));
      buffer.endStep();
    }
    return buffer.packet();
  }

  private static List<String> words(Packet packet, int step, IntPredicate kept) {
    return IntStream.range(packet.start(step), packet.start(step + 1))
        .filter(kept)
        .mapToObj(word -> packet.addresses()[word] + " " + packet.payloads()[word])
        .toList();
  }

  @Property(tries = 200, seed = "1")
  void shouldReadBackEveryWord(@ForAll long seed) {
    Packet sent = random(new Random(seed), 6);
    Packet got =
        MessageCodec.read(
                new BinaryReader(MessageCodec.write(sent, 2, new BinaryWriter()).toArray()), null)
            .packet();

    assertThat(got.steps()).isEqualTo(4);
    assertThat(got.graded()).isEqualTo(sent.graded());
    IntStream.range(0, 4)
        .forEach(
            step ->
                assertThat(words(got, step, word -> true))
                    .isEqualTo(words(sent, step + 2, word -> true)));
  }

  @Test
  void shouldTakeAByteForASpikeNearTheLast() {
    SpikeBuffer spikes = new SpikeBuffer(1, 0, false);
    IntStream.of(5, 68, 132).forEach(address -> spikes.add(address, 1));
    spikes.endStep();

    // Not graded, 1 step, 3 words; then 5, 63 and 64, each doubled for its sign. 128 needs two
    // bytes.
    assertThat(MessageCodec.write(spikes.packet(), 0, new BinaryWriter()).toArray())
        .containsExactly(0, 2, 6, 10, 126, 0x80, 1);
  }

  @Property(tries = 200, seed = "1")
  void shouldFindExactlyTheWordsOfAnInputRangeInTheirOrder(@ForAll long seed) {
    Packet packet = random(new Random(seed), 4);
    for (int step = 0; step < 4; step++) {
      List<Integer> found = new ArrayList<>();
      new InputRange(3, 900)
          .find(packet, step, (from, to) -> IntStream.range(from, to).forEach(found::add));

      Statistics.label("some word is in the range")
          .collect(!found.isEmpty())
          .coverage(share -> share.check(true).percentage(percent -> percent > 20));
      assertThat(found)
          .isEqualTo(
              IntStream.range(packet.start(step), packet.start(step + 1))
                  .filter(word -> packet.addresses()[word] >= 3 && packet.addresses()[word] <= 900)
                  .boxed()
                  .toList());
    }
  }
}
