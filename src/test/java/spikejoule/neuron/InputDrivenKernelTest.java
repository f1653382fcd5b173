package spikejoule.neuron;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import spikejoule.neuron.LeakyModel.Term;
import spikejoule.spike.SpikeBuffer;

/** Compares input-driven with clock-driven updates, on layers where most neurons are skipped. */
class InputDrivenKernelTest {
  private static final int SIZE = 300;
  private static final int STEPS = 400;
  private static final int[] ALL = IntStream.range(0, SIZE).toArray();

  private static float[] each(Random random, boolean uniform, double... choices) {
    float[] values = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      // Most neurons take the first choice, so that few are visited in every step.
      values[i] =
          uniform && i > 0
              ? values[0]
              : (float)
                  choices[
                      random.nextInt(uniform ? 2 : 20) > 0 ? 0 : random.nextInt(choices.length)];
    }
    return values;
  }

  private static <T> T pick(Random random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static NeuronModel leaky(Random random, boolean loihi) {
    boolean uniform = random.nextBoolean();
    Map<Term, float[]> terms = new EnumMap<>(Term.class);
    terms.put(
        Term.VOLTAGE_KEPT,
        each(
            random,
            uniform,
            random.nextBoolean() ? 0.9 : 1,
            0,
            0.5,
            1,
            loihi ? 1 : -0.7,
            loihi ? 1 : 1.01));
    terms.put(Term.CURRENT_KEPT, each(random, uniform, random.nextBoolean() ? 0 : 0.8, 0, 0.97));
    terms.put(Term.THRESHOLD, each(random, uniform, 1, 0.3, 0, loihi ? 2 : -0.2));
    terms.put(Term.RESET, each(random, uniform, 0, -0.5, 0.5));
    terms.put(Term.START, each(random, uniform, 0, -0.5, -2, 1.5));
    terms.put(Term.MOST_SPIKES, each(random, uniform, FiringRule.MOST_SPIKES, 1, 2));
    terms.put(Term.DRIFT, each(random, uniform, 0, 0.01, -0.05, 0.2));
    terms.put(Term.VOLTAGE_LOST, each(random, true, 0, loihi ? 0 : 0.02));
    FiringRule rule =
        new FiringRule(
            pick(random, FiringRule.Reset.values()),
            pick(random, FiringRule.Subtraction.values()),
            pick(random, FiringRule.Fire.values()),
            random.nextBoolean(),
            random.nextBoolean() ? -1 : Double.NEGATIVE_INFINITY);
    NeuronModel.Output output =
        random.nextInt(4) > 0
            ? NeuronModel.Output.SPIKES
            : pick(random, NeuronModel.Output.values());
    if (output != NeuronModel.Output.SPIKES) {
      terms.remove(Term.THRESHOLD);
    }
    Map<Integer, float[]> biases =
        random.nextInt(3) > 0
            ? Map.of()
            : Map.of(random.nextInt(4) > 0 ? 0 : 5, each(random, false, 0, 0.01, -0.1, 0.1));
    LeakyModel model =
        new LeakyModel("LIF", output, rule, terms, biases, LeakyModel.Arithmetic.FLOAT);
    return loihi ? new LoihiRounding(model, SIZE).round(100) : model;
  }

  @Property(tries = 600, seed = "1", shrinking = ShrinkingMode.OFF)
  void shouldMatchClockDrivenUpdatesBitForBitForLeakyModels(
      @ForAll long seed, @ForAll boolean loihi) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    long visits = compare(leaky(random, loihi), random, loihi ? 100 : 1);

    Statistics.label("most neurons are skipped")
        .collect(visits < SIZE * STEPS / 4)
        .coverage(share -> share.check(true).percentage(percent -> percent > 40));
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void shouldVisitEveryCompartmentThatFires(@ForAll long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Double[] kept = {0.0, 0.5, 0.9, 1.0};
    Double[] levels = {0.0, 0.0, 0.0, 0.1, -0.1, 1.5};
    List<Compartment> compartments =
        Stream.generate(
                () ->
                    new Compartment(
                        pick(random, kept),
                        pick(random, kept),
                        pick(random, levels),
                        pick(random, levels),
                        new Compartment.Bound(
                            pick(random, levels) + random.nextInt(2),
                            pick(random, Compartment.ResetMode.values()),
                            pick(random, levels)),
                        new Compartment.Bound(
                            -1, pick(random, Compartment.ResetMode.values()), pick(random, levels)),
                        random.nextInt(4),
                        false,
                        null))
            .limit(SIZE)
            .toList();

    assertThat(compare(new CompartmentModel(compartments), random, 1)).isLessThan(SIZE * STEPS);
  }

  @Example
  void shouldVisitEveryNeuronThatFiresInEachRegisteredModel() {
    Map<String, Long> visits = new HashMap<>();
    Map<String, RegisteredModel> models = NeuronRegistry.all();
    models.remove("Doubler"); // The tests' own provider.
    models.forEach(
        (name, model) -> {
          Map<String, double[]> values = new HashMap<>();
          model
              .parameters()
              .forEach(
                  (key, unset) ->
                      values.put(
                          key,
                          DoubleStream.generate(() -> Double.isNaN(unset) ? 2 : unset)
                              .limit(SIZE)
                              .toArray()));
          LayerSpec layer =
              new LayerSpec(
                  SIZE,
                  () -> 1,
                  values,
                  Map.of(),
                  () -> new double[SIZE],
                  FiringRule.DEFAULT,
                  true);
          visits.put(name, compare(model.factory().apply(layer), new Random(3), 4));
        });

    assertThat(visits.get("QIF")).isEqualTo(SIZE * STEPS);
    assertThat(visits.get("LinearLeakLIF"))
        .isEqualTo(visits.get("DiscreteIF"))
        .isLessThan(SIZE * STEPS / 10);
  }

  /** Runs two samples each way, and returns the second's visits. */
  private static long compare(NeuronModel model, Random random, double scale) {
    // Visits are taken as cheap, so that leaky neurons too are stepped singly, except after a
    // burst.
    List<NeuronKernel> kernels =
        List.of(
            model.kernel(ALL),
            new InputDrivenKernel(model.kernel(ALL), SIZE, false, random.nextBoolean() ? 1 : 40),
            UpdateSchedule.BOTH.scheduled(model, model.kernel(ALL), ALL));
    long visits = 0;
    for (int steps : new int[] {20, STEPS}) {
      kernels.forEach(NeuronKernel::reset);
      long[] changes = new long[3];
      long[] overflows = new long[3];
      visits = 0;
      for (int step = 0; step < steps; step++) {
        int[] reached = random.ints(step % 100 == 50 ? 200 : random.nextInt(4), 0, SIZE).toArray();
        double[] weights = random.doubles(reached.length, -scale, 1.5 * scale).toArray();
        List<List<Double>> sent = new ArrayList<>();
        int watched = random.nextInt(SIZE);
        for (int k = 0; k < 3; k++) {
          NeuronKernel kernel = kernels.get(k);
          sent.add(step(kernel, input(model, reached, weights), k == 1));
          sent.get(k).add(kernel.voltage(watched));
          if (step == steps - 1) {
            IntStream.of(ALL).mapToDouble(kernel::voltage).forEach(sent.get(k)::add);
          }
          changes[k] += kernel.changed();
          overflows[k] += kernel.overflows();
        }
        assertThat(sent).containsOnly(sent.get(0));
        assertThat(kernels.get(2).updates()).isEqualTo(kernels.get(0).updates());
        assertThat(kernels.get(2).visits()).isEqualTo(kernels.get(1).visits());
        visits += BitSet.valueOf(kernels.get(1).visits()).get(0, SIZE).cardinality();
      }
      assertThat(changes).containsOnly(changes[0]);
      assertThat(overflows).containsOnly(overflows[0]);
    }
    return visits;
  }

  private static SynapticInput input(NeuronModel model, int[] reached, double[] weights) {
    SynapticInput input = new SynapticInput(SIZE, model.wide());
    for (int i = 0; i < reached.length; i++) {
      if (model.wide()) {
        input.wideSums()[reached[i]] += weights[i];
      } else {
        input.unmarkedSums()[reached[i]] += (float) weights[i];
        input.mark(reached[i]);
      }
    }
    return input;
  }

  /** The addresses and payloads sent. */
  private static List<Double> step(NeuronKernel kernel, SynapticInput input, boolean inputDriven) {

    SpikeBuffer out = new SpikeBuffer(1, 0, false);
    kernel.step(input, out);
    BitSet visited = BitSet.valueOf(kernel.visits());
    int[] fired = Arrays.copyOf(out.packet().addresses(), out.words());
    assertThat(IntStream.of(fired).filter(i -> inputDriven && !visited.get(i)).count())
        .as("skipped neurons that fired")
        .isZero();
    List<Double> sent = new ArrayList<>();
    IntStream.range(0, fired.length)
        .forEach(
            word ->
                Collections.addAll(
                    sent, (double) fired[word], (double) out.packet().payloads()[word]));
    return sent;
  }
}
