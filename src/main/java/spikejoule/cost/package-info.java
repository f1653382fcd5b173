/** What a run does on a chip, counted, and its price in joules and seconds. */
package spikejoule.cost;
