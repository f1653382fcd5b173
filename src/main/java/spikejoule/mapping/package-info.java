/** Decides which neuron sits on which core, and what that asks of each core. */
package spikejoule.mapping;
