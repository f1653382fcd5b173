package spikejoule.neuron;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Assumptions;
import spikejoule.neuron.LeakyModel.Term;
import spikejoule.spike.SpikeBuffer;

/** Both ways of applying a spike against stepping each neuron that it reaches by itself. */
class EventDrivenKernelTest {
  private static final int SIZE = 150;
  private static final int[] ALL = IntStream.range(0, SIZE).toArray();

  private static float[] all(float value) {
    float[] values = new float[SIZE];
    Arrays.fill(values, value);
    return values;
  }

  private static LeakyModel model(SplittableRandom random) {
    FiringRule rule =
        new FiringRule(
            random.nextBoolean() ? FiringRule.Reset.ZERO : FiringRule.Reset.SUBTRACT,
            FiringRule.Subtraction.PLAIN,
            FiringRule.Fire.GE,
            random.nextInt(4) == 0,
            random.nextBoolean() ? -1 : Double.NEGATIVE_INFINITY);
    return new LeakyModel(
        "IF",
        NeuronModel.Output.SPIKES,
        rule,
        Map.of(
            Term.THRESHOLD,
            all(1),
            Term.VOLTAGE_GAIN,
            all(random.nextBoolean() ? 1 : 0.7f),
            Term.START,
            all(random.nextInt(5) == 0 ? -3 : 0)),
        Map.of(),
        LeakyModel.Arithmetic.FLOAT);
  }

  private static float[] row(SplittableRandom random) {
    float[] row = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      row[i] = random.nextInt(6) == 0 ? 0 : random.nextInt(20) == 0 ? 3 : random.nextFloat() - 0.5f;
    }
    return row;
  }

  @Property(tries = 200, seed = "1", shrinking = ShrinkingMode.OFF)
  void shouldUpdateFireAndCountOnlyTheNeuronsThatASpikeReaches(
      @ForAll long seed, @ForAll boolean inRuns) {
    SplittableRandom random = new SplittableRandom(seed);
    LeakyModel model = model(random);
    LeakyKernel single = new LeakyKernel(model, ALL, Integrator.CHOICE.plain());
    EventDrivenKernel kernel =
        (EventDrivenKernel) UpdateSchedule.PER_EVENT.scheduled(model, model.kernel(ALL), ALL);
    single.reset();
    kernel.reset();
    int[] sliceOf = random.ints(SIZE, 0, 3).toArray();
    if (random.nextBoolean()) {
      Arrays.sort(sliceOf);
    }
    SliceMasks slices = new SliceMasks(sliceOf, 3);
    SynapticInput input = new SynapticInput(SIZE, false);

    for (int step = 0; step < 12; step++) {
      int[] counts = new int[3];
      int[] expectedCounts = new int[3];
      float[] expectedSpikes = new float[SIZE];
      int expectedChanges = 0;
      kernel.beginStep(slices, counts, 0);
      for (int spikes = random.nextInt(4); spikes > 0; spikes--) {
        float[] row = row(random);
        int first = random.nextInt(SIZE);
        int length = random.nextInt(1, SIZE - first + 1);
        for (int i = first; i < first + length; i++) {
          expectedSpikes[i] += single.stepOne(i, row[i - first]);
          expectedChanges += single.changed();
          expectedCounts[sliceOf[i]]++;
        }
        if (inRuns && kernel.takesRuns()) {
          kernel.take(first, row, 0, length);
        } else {
          System.arraycopy(row, 0, input.unmarkedSums(), first, length);
          input.mark(first, first + length);
          kernel.absorb(input);
        }
      }
      SpikeBuffer out = new SpikeBuffer(1, 0, false);
      kernel.step(input, out);
      float[] sent = new float[SIZE];
      for (int word = 0; word < out.words(); word++) {
        sent[out.packet().addresses()[word]] = out.packet().payloads()[word];
      }

      assertThat(sent).isEqualTo(expectedSpikes);
      assertThat(counts).isEqualTo(expectedCounts);
      assertThat(kernel.changed()).isEqualTo(expectedChanges);
      assertThat(kernel.reachedFloor()).isEqualTo(single.reachedFloor());
      assertThat(IntStream.of(ALL).mapToDouble(kernel::voltage).toArray())
          .isEqualTo(IntStream.of(ALL).mapToDouble(single::voltage).toArray());
    }
  }

  @Property(tries = 200, seed = "2")
  void shouldAddToVoltagesAlikeWithAndWithoutVectors(@ForAll long seed) {
    Assumptions.assumeTrue(VoltageAdder.CHOICE.vector() != null, "this JVM has no Vector API");
    SplittableRandom random = new SplittableRandom(seed);
    LeakyModel model = model(random);
    LeakyState plain = new LeakyState(model, ALL);
    LeakyState vector = new LeakyState(model, ALL);
    for (int spike = 0; spike < 30; spike++) {
      float[] row = row(random);
      int from = random.nextInt(SIZE);

      assertThat(VoltageAdder.CHOICE.vector().add(vector, from, SIZE, row, -from))
          .isEqualTo(VoltageAdder.CHOICE.plain().add(plain, from, SIZE, row, -from));
      assertThat(Arrays.equals(vector.voltage, plain.voltage)).isTrue();
      assertThat(vector.changed).isEqualTo(plain.changed);
    }
  }
}
