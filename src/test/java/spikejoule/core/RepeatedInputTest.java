package spikejoule.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.network.Convolution;
import spikejoule.network.Convolution.Axis;
import spikejoule.network.LinearMaps;
import spikejoule.network.Synapses;
import spikejoule.neuron.InputPort;
import spikejoule.neuron.SynapticInput;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;

/** Reused sums against sums that are added afresh in every step. */
class RepeatedInputTest {
  private static final int SIZE = 48;
  private static final int STEPS = 200;

  private final SplittableRandom random = new SplittableRandom(1);

  /** Steps that mostly repeat, and otherwise change one value, move one word or fall silent. */
  private Packet window() {
    SpikeBuffer words = new SpikeBuffer(STEPS, 0, true);
    float[] values = new float[SIZE];
    for (int step = 0; step < STEPS; step++) {
      int change = random.nextInt(8);
      int place = random.nextInt(SIZE - 1);
      if (change == 0) {
        values[place] = random.nextFloat();
      } else if (change == 1) {
        values[place + 1] = values[place];
        values[place] = 0;
      }
      for (int i = 0; i < SIZE && change != 2; i++) {
        if (values[i] != 0) {
          words.add(i, values[i]);
        }
      }
      words.endStep();
    }
    return words.packet();
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "true, 1", "false, 0", "false, 1"})
  void shouldGiveTheSameBitsAsSummingEveryStep(boolean dense, int lag) {
    Axis axis = new Axis(4, 3, 1, 1, 1, 1);
    Synapses weights =
        dense
            ? LinearMaps.dense(SIZE, SIZE, (target, source) -> random.nextFloat() - 0.5f)
            : new Convolution(3, 3, 1, axis, axis)
                .synapses((out, in, row, column) -> random.nextFloat() - 0.5f);
    SectionSynapses synapses =
        new SectionSynapses(weights, IntStream.range(0, SIZE).toArray(), new HashMap<>());
    synapses.build();
    IncomingProjection plain =
        new IncomingProjection(synapses, InputPort.SYNAPSE, lag, new int[] {0}, false, null);
    RepeatedInput repeated = new RepeatedInput(plain, SIZE);
    IncomingProjection.Merger merger = new IncomingProjection.Merger();
    SynapticInput[] expected = {new SynapticInput(SIZE, false), new SynapticInput(SIZE, false)};
    SynapticInput[] actual = {new SynapticInput(SIZE, false), new SynapticInput(SIZE, false)};
    for (int window = 0; window < 3; window++) {
      Packet[] inbox = {window()};
      for (int step = 0; step < STEPS; step++) {
        int slot = (step + lag) % 2;
        if (random.nextInt(6) == 0) { // Feedback has come first.
          expected[slot].sums()[step % SIZE] = 0.1f;
          actual[slot].sums()[step % SIZE] = 0.1f;
        }
        plain.deliver(inbox, step, expected, step, merger);
        repeated.deliver(inbox, step, actual, step, merger);
        assertThat(actual[slot]).usingRecursiveComparison().isEqualTo(expected[slot]);
        expected[slot].clear();
        actual[slot].clear();
      }
    }
  }
}
