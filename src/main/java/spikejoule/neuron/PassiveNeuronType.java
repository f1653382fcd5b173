package spikejoule.neuron;

/** A neuron type whose voltage, left alone, only moves towards 0, where it does not fire. */
interface PassiveNeuronType {
  Leak leak();
}
