/** Assigns neurons to cores, and checks the assignment against a chip's limits. */
package spikejoule.mapping;
