package spikejoule.neuron;

import java.util.Map;
import java.util.function.Function;

/**
 * A neuron model that a network may name, with the factory that builds a layer of it.
 *
 * @param ruled whether it follows a {@link FiringRule}
 */
public record RegisteredModel(
    String name,
    Map<String, Double> parameters,
    boolean gated,
    boolean ruled,
    Function<LayerSpec, NeuronModel> factory) {
  public static RegisteredModel of(NeuronType type) {
    return of(type, false, type.name());
  }

  static RegisteredModel of(NeuronType type, boolean wide, String family) {
    return new RegisteredModel(
        type.name(),
        type.parameters(),
        type.gated(),
        false,
        layer -> new ScalarModel(type, layer, wide, family));
  }
}
