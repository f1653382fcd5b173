/** Runs a model on a chip and gives the result: {@link spikejoule.Simulation}. */
package spikejoule;
