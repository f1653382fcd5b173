package spikejoule.neuron;

import static spikejoule.neuron.LoihiBitWidths.MOST_BIAS;
import static spikejoule.neuron.NeuronType.REQUIRED;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import spikejoule.neuron.LeakyModel.Arithmetic;
import spikejoule.neuron.LeakyModel.Term;

/** Builds the registered models that are a {@link LeakyModel}, and so use its vector kernels. */
final class LinearNeuronTypes {
  private LinearNeuronTypes() {}

  /**
   * Bouanane et al., "Impact of spiking neurons leakages and network recurrences on event-based
   * spatio-temporal pattern recognition": i = alpha i + x and v = beta v + i, with exponential
   * decays.
   */
  static RegisteredModel discrete(String name, String... timeConstants) {
    Map<String, Double> parameters = new HashMap<>(Map.of("threshold", 1.0));
    Stream.of(timeConstants).forEach(tau -> parameters.put(tau, REQUIRED));
    return spiking(
        name,
        parameters,
        Arithmetic.FLOAT,
        Map.of(
            Term.VOLTAGE_KEPT, p -> parameters.containsKey("tau_mem") ? p.kept("tau_mem") : 1,
            Term.CURRENT_KEPT, p -> parameters.containsKey("tau_syn") ? p.kept("tau_syn") : 0,
            Term.THRESHOLD, p -> p.positive("threshold")));
  }

  /** Lammers' LIF, whose input is scaled so that it is a low-pass filter: v = a v + (1 - a) x. */
  static RegisteredModel scaled() {
    return spiking(
        "ScaledLIF",
        Map.of("tau_mem", REQUIRED, "threshold", 1.0),
        Arithmetic.FLOAT,
        Map.of(
            Term.VOLTAGE_KEPT, p -> p.kept("tau_mem"),
            Term.VOLTAGE_GAIN, p -> 1 - p.kept("tau_mem"),
            Term.THRESHOLD, p -> p.positive("threshold")));
  }

  /** Loihi's compartment, with the parameters that Lava's netx files give. */
  static RegisteredModel loihi() {
    int unit = LoihiBitWidths.WEIGHT_UNIT;
    int one = LoihiBitWidths.DECAY_ONE;
    return spiking(
        NeuronRegistry.LOIHI,
        Map.of("i_decay", REQUIRED, "v_decay", REQUIRED, "threshold", REQUIRED, "bias", 0.0),
        Arithmetic.LOIHI,
        Map.of(
            Term.CURRENT_KEPT, p -> 1 - (double) p.whole("i_decay", 0, one) / one,
            Term.VOLTAGE_KEPT, p -> 1 - (double) p.whole("v_decay", 0, one) / one,
            Term.THRESHOLD, p -> unit * p.whole("threshold", 0, LoihiBitWidths.MOST_THRESHOLD),
            Term.DRIFT, p -> unit * p.whole("bias", -MOST_BIAS - 1, MOST_BIAS)));
  }

  private static RegisteredModel spiking(
      String name,
      Map<String, Double> parameters,
      Arithmetic arithmetic,
      Map<Term, ToDoubleFunction<NeuronParameters>> formulas) {
    return new RegisteredModel(
        name,
        parameters,
        false,
        true,
        layer -> {
          Map<Term, float[]> terms = new EnumMap<>(Term.class);
          new EnumMap<>(formulas).forEach((term, formula) -> terms.put(term, layer.each(formula)));
          return new LeakyModel(
              name, NeuronModel.Output.SPIKES, layer.rule(), terms, layer.biases(), arithmetic);
        });
  }
}
