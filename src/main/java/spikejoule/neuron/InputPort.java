package spikejoule.neuron;

/** Where a projection enters its neurons. */
public enum InputPort {
  SYNAPSE,
  /** The second input of a gated model, also through synapses. */
  GATE,
  /** The host writes the values into the neurons' biases: no spike, synapse or step is spent. */
  BIAS
}
