package spikejoule.neuron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import spikejoule.neuron.LeakyModel.Term;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.KernelChoice;

class IntegratorTest {
  @Property(tries = 200, seed = "5")
  void shouldGiveTheSameBitsWithAndWithoutVectors(
      @ForAll long seed, @ForAll boolean uniform, @ForAll FiringRule.Subtraction when) {
    Assumptions.assumeTrue(Integrator.CHOICE.vector() != null, "this JVM has no Vector API");
    Random random = new Random(seed);
    int size = 1 + random.nextInt(100);
    Map<Term, float[]> terms = new EnumMap<>(Term.class);
    for (Term term : Term.values()) {
      if (!uniform || !term.name().startsWith("CURRENT")) {
        float[] values = draw(random, size, term == Term.DRIFT ? 0.2 : 1);
        if (uniform) {
          Arrays.fill(values, values[0]);
        }
        terms.put(term, values);
      }
    }
    terms.remove(Term.VOLTAGE_LOST); // A linear leak has no vector kernel.
    boolean passive = uniform && random.nextBoolean();
    if (passive) {
      terms.keySet().removeAll(List.of(Term.VOLTAGE_KEPT, Term.DRIFT));
    }
    FiringRule rule =
        new FiringRule(FiringRule.Reset.SUBTRACT, when, FiringRule.Fire.GE, false, -1);
    LeakyModel model =
        new LeakyModel(
            "test",
            NeuronModel.Output.SPIKES,
            rule,
            terms,
            passive ? Map.of() : Map.of(3, draw(random, size, 0.1)),
            LeakyModel.Arithmetic.FLOAT);
    int[] neurons = IntStream.range(0, size).toArray();

    List<Number> expected =
        trace(new LeakyKernel(model, neurons, Integrator.CHOICE.plain()), size, seed, 1);
    List<Integrator> others =
        new LeakyState(model, neurons).uniform
            ? List.of(UniformIntegrator.CHOICE.plain(), UniformIntegrator.CHOICE.vector())
            : List.of(Integrator.CHOICE.vector());
    for (Integrator other : others) {
      assertThat(trace(new LeakyKernel(model, neurons, other), size, seed, 1)).isEqualTo(expected);
    }
  }

  @Property(tries = 100, seed = "6")
  void shouldResetAtOnceAsTheFiringRuleWould(@ForAll long seed, @ForAll boolean leaks) {
    Assumptions.assumeTrue(Integrator.CHOICE.vector() != null, "this JVM has no Vector API");
    // There is room for one more neuron in the last block.
    int size = 8 * new Random(seed).nextInt(90) + 5;
    int[] neurons = IntStream.range(0, size).toArray();
    Map<Term, float[]> terms = new EnumMap<>(Term.class);
    Map.of(
            Term.THRESHOLD,
            1f,
            Term.RESET,
            -0.25f,
            Term.VOLTAGE_KEPT,
            leaks ? 0.9f : 1f,
            Term.MOST_SPIKES,
            2f)
        .forEach(
            (term, value) ->
                Arrays.fill(terms.computeIfAbsent(term, unused -> new float[size + 1]), value));
    // A last neuron with another cap keeps a state from resetting at once, and changes no spike.
    terms.get(Term.MOST_SPIKES)[size] = 3;
    LeakyModel model =
        new LeakyModel(
            "test",
            NeuronModel.Output.SPIKES,
            FiringRule.DEFAULT,
            terms,
            Map.of(),
            LeakyModel.Arithmetic.FLOAT);
    int[] withLast = IntStream.rangeClosed(0, size).toArray();
    assertThat(new LeakyState(model, withLast).resetsAtOnce).isFalse();
    assertThat(new LeakyState(model, neurons).onlySum()).isNotEqualTo(leaks);
    List<Number> expected =
        trace(new LeakyKernel(model, withLast, Integrator.CHOICE.plain()), size, seed, 1);

    KernelChoice<Integrator> choice =
        leaks ? UniformIntegrator.CHOICE : UniformIntegrator.SUM_CHOICE;
    for (Integrator other : List.of(Integrator.CHOICE.plain(), choice.plain(), choice.vector())) {
      assertThat(trace(new LeakyKernel(model, neurons, other), size, seed, 1)).isEqualTo(expected);
    }
  }

  @Test
  void shouldHaveExercisesThatRun() {
    assertThatNoException()
        .isThrownBy(
            () -> {
              Stream.of(
                      Integrator.CHOICE,
                      UniformIntegrator.CHOICE,
                      UniformIntegrator.SUM_CHOICE,
                      LoihiIntegrator.CHOICE)
                  .forEach(choice -> choice.exercise().accept(choice.plain()));
              VoltageAdder.CHOICE.exercise().accept(VoltageAdder.CHOICE.plain());
            });
  }

  @Property(tries = 300, seed = "7")
  void shouldGiveLoihisIntegersWithAndWithoutVectors(@ForAll long seed) {
    Assumptions.assumeTrue(Integrator.CHOICE.vector() != null, "this JVM has no Vector API");
    Random random = new Random(seed);
    int size = 1 + random.nextInt(100);
    float[] gains = new float[size];
    Arrays.fill(gains, random.nextInt(4) == 0 ? 0.25f : 1);
    Map<Term, float[]> terms =
        Map.of(
            Term.CURRENT_KEPT,
            whole(random, size, 4096, 1 / 4096f),
            Term.VOLTAGE_KEPT,
            whole(random, size, 4096, 1 / 4096f),
            Term.THRESHOLD,
            whole(random, size, LoihiBitWidths.MOST_THRESHOLD, 64),
            Term.DRIFT,
            whole(random, size, 4096, -64),
            Term.VOLTAGE_GAIN,
            gains,
            Term.FINE_INPUT,
            whole(random, size, 1, 1));
    LeakyModel model =
        new LeakyModel(
            "test",
            NeuronModel.Output.SPIKES,
            FiringRule.DEFAULT,
            terms,
            Map.of(),
            LeakyModel.Arithmetic.LOIHI);
    int[] neurons = IntStream.range(0, size).toArray();
    float scale = 1 << random.nextInt(22);

    assertThat(
            trace(
                new LeakyKernel(model, neurons, LoihiIntegrator.CHOICE.vector()),
                size,
                seed,
                scale))
        .isEqualTo(
            trace(
                new LeakyKernel(model, neurons, LoihiIntegrator.CHOICE.plain()),
                size,
                seed,
                scale));
  }

  /** Multiples of {@code unit}, with the two ends of the range more likely than the rest. */
  private static float[] whole(Random random, int size, int most, float unit) {
    float[] values = new float[size];
    for (int i = 0; i < size; i++) {
      values[i] = unit * Math.max(0, Math.min(most, random.nextInt(2 * most) - most / 2));
    }
    return values;
  }

  private static List<Number> trace(NeuronKernel kernel, int size, long seed, float scale) {
    Random random = new Random(seed);
    List<Number> seen = new ArrayList<>();
    for (int step = 0; step < 20; step++) {
      float[] input = draw(random, size, step % 2 == 0 ? 0.3 : 0.02);
      for (int i = 0; i < size; i++) {
        input[i] =
            input[i] == 0 && random.nextInt(50) > 0
                ? SynapticInput.NONE
                : scale * (3 * input[i] - (input[i] == 0 ? 0 : random.nextFloat() * 2));
      }
      SpikeBuffer spikes = new SpikeBuffer(1, size, false);
      SynapticInput sums = new SynapticInput(size, false);
      System.arraycopy(input, 0, sums.sums(), 0, size);
      kernel.step(sums, spikes);
      IntStream.of(spikes.packet().addresses()).limit(spikes.words()).forEach(seen::add);
      IntStream.range(0, size)
          .forEach(i -> seen.addAll(List.of(kernel.voltage(i), sums.sums()[i])));
      seen.addAll(List.of(kernel.changed(), kernel.overflows()));
      BitSet.valueOf(kernel.updates()).stream().forEach(seen::add);
    }
    return seen;
  }

  private static float[] draw(Random random, int size, double share) {
    float[] values = new float[size];
    for (int i = 0; i < size; i++) {
      values[i] = random.nextDouble() < share ? random.nextFloat() : 0;
    }
    return values;
  }
}
