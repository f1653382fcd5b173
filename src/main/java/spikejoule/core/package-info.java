/** Simulates one core as a plain class: neuron state, synapse tables and the delay ring. */
package spikejoule.core;
