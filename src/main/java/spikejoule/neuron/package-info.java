/** Defines the neuron models, and the kernels that step their state. */
package spikejoule.neuron;
