/** A chip as data: its limits, its mesh and its prices, each with a source. */
package spikejoule.chip;
