/** Reads chip files into data: a chip's limits, mesh and prices, each with its source. */
package spikejoule.chip;
