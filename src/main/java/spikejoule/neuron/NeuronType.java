package spikejoule.neuron;

import java.util.Map;

/**
 * A neuron model, which a network names by {@link #name}. Public API.
 *
 * <p>To add your own, implement this and pass it to a {@code Graph}, or list it as a {@link
 * java.util.ServiceLoader} provider so that network files can name it too.
 */
public interface NeuronType {
  /** The default of a parameter that has none. */
  double REQUIRED = Double.NaN;

  String name();

  /** Each parameter's name, with its default or {@link #REQUIRED}. */
  Map<String, Double> parameters();

  /**
   * One neuron at rest. It is called for each neuron at the start of each sample, on any thread.
   */
  Neuron create(NeuronParameters parameters);

  /** Whether its output is a real value, sent as one graded spike, and not a count of spikes. */
  default boolean graded() {
    return false;
  }

  /** Whether it has a second input, the gate. */
  default boolean gated() {
    return false;
  }
}
