/** Neuron models, each a kernel over primitive arrays. */
package spikejoule.neuron;
