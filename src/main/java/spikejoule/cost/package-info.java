/** Counts the events of a run on a chip, and prices them in joules and seconds. */
package spikejoule.cost;
