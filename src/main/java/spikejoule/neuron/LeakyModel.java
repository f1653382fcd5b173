package spikejoule.neuron;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import spikejoule.neuron.NeuronModel.Output;
import spikejoule.support.KernelChoice;

/**
 * One linear update, with per-neuron coefficients, that covers every NIR neuron. For an input x:
 *
 * <pre>
 * i = currentKept i + currentGain (x + bias)
 * v = voltageKept v + voltageGain i + drift
 * </pre>
 *
 * The firing rule is applied to the new v. A model with no synaptic current has a currentKept of 0,
 * and one that does not spike has an infinite threshold.
 *
 * @param terms a value per neuron for each term that is set; the model takes ownership of all
 *     arrays
 * @param biases the bias from each step at which it changes; zero before the first
 */
public record LeakyModel(
    String name,
    Output output,
    FiringRule rule,
    Map<Term, float[]> terms,
    Map<Integer, float[]> biases,
    Arithmetic arithmetic)
    implements NeuronModel {
  /** The per-neuron coefficients, each with the value that it has unless it is set. */
  public enum Term {
    CURRENT_KEPT(0),
    CURRENT_GAIN(1),
    VOLTAGE_KEPT(1),
    /** A linear leak: how far v moves towards 0 at the start of a step. */
    VOLTAGE_LOST(0),
    VOLTAGE_GAIN(1),
    DRIFT(0),
    THRESHOLD(Float.POSITIVE_INFINITY),
    RESET(0),
    /** The voltage before the first step. */
    START(0),
    /** The cap on a neuron's spikes in one step. */
    MOST_SPIKES(FiringRule.MOST_SPIKES),
    /** In Loihi's arithmetic, 1 if the input is cut to units of the state and not of weights. */
    FINE_INPUT(0),
    /** In Loihi's arithmetic, 1 if an input that drives the bias joins the current instead. */
    CURRENT_INPUT(0),
    /** The value of one unit of v, in the units of read-outs and graded spikes. */
    VOLT(1),
    /** The factor on an input that is written into the bias. */
    BIAS_GAIN(1);

    private final float unset;

    Term(float unset) {
      this.unset = unset;
    }
  }

  /** The number format in which a step is computed. */
  public enum Arithmetic {
    FLOAT,
    /**
     * Loihi's integers: the current's gain is 64, decays truncate, and the drift is its bias. The
     * voltage's gain is a power of two, and acts on the drift too.
     */
    LOIHI
  }

  public LeakyModel {
    terms = new HashMap<>(terms);
    // The term is kept only if some neuron has a linear leak, so that linear() need not search.
    terms.computeIfPresent(Term.VOLTAGE_LOST, (term, lost) -> allZero(lost) ? null : lost);
    terms = Map.copyOf(terms);
    biases = Map.copyOf(biases);
  }

  private static boolean allZero(float[] values) {
    return IntStream.range(0, values.length).allMatch(i -> values[i] == 0);
  }

  private boolean linear() {
    return terms.containsKey(Term.VOLTAGE_LOST);
  }

  @Override
  public double voltageKept(int neuron) {
    return term(Term.VOLTAGE_KEPT, neuron);
  }

  @Override
  public double currentKept(int neuron) {
    return term(Term.CURRENT_KEPT, neuron);
  }

  @Override
  public NeuronKernel kernel(int[] neurons) {
    return new LeakyKernel(this, neurons, linear() ? Integrator.CHOICE.plain() : this::integrate);
  }

  /** Steps a state of this model with the fastest kernel that is ready. */
  private void integrate(LeakyState state, float[] input) {
    KernelChoice<Integrator> choice =
        arithmetic == Arithmetic.LOIHI
            ? LoihiIntegrator.CHOICE
            : state.onlySum()
                ? UniformIntegrator.SUM_CHOICE
                : state.uniform ? UniformIntegrator.CHOICE : Integrator.CHOICE;
    choice.kernel((long) Integrator.BLOCK_WORK * state.blockCount).integrate(state, input);
  }

  @Override
  public Leak leak(int size) {
    if (linear()) {
      return Leak.LINEAR;
    } else if (!isEverywhere(Term.CURRENT_KEPT, 0)) {
      return Leak.TWO_STATE;
    }
    return isEverywhere(Term.VOLTAGE_KEPT, 1) ? Leak.NONE : Leak.EXPONENTIAL;
  }

  private boolean isEverywhere(Term term, float value) {
    for (float own : terms.getOrDefault(term, new float[] {term.unset})) {
      if (own != value) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String family() {
    return linear() ? LinearLeak.NAME : LINEAR;
  }

  LeakyModel named(String other) {
    return new LeakyModel(other, output, rule, terms, biases, arithmetic);
  }

  /** Whether any neuron has a bias or a drift. */
  boolean driven(int size) {
    return !biases.isEmpty() || IntStream.range(0, size).anyMatch(i -> term(Term.DRIFT, i) != 0);
  }

  /** Whether some neurons all have the same value of a term. */
  boolean isSame(Term term, int[] neurons) {
    float[] values = terms.get(term);
    for (int i = 1; values != null && i < neurons.length; i++) {
      if (values[neurons[i]] != values[neurons[0]]) {
        return false;
      }
    }
    return true;
  }

  /** A term's values for some neurons, in whole blocks. */
  float[] gather(Term term, int[] neurons) {
    float[] values = terms.get(term);
    if (values != null) {
      return LeakyKernel.gather(values, neurons);
    }
    float[] unset = new float[SynapticInput.padded(neurons.length)];
    Arrays.fill(unset, 0, neurons.length, term.unset);
    return unset;
  }

  float term(Term term, int neuron) {
    float[] values = terms.get(term);
    return values == null ? term.unset : values[neuron];
  }
}
