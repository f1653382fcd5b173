/** Searches for a mapping with low energy, low latency or few cores. */
package spikejoule.mapping.search;
