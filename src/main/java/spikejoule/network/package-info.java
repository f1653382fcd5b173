/** Describes a network: its populations, the projections between them, and their delays. */
package spikejoule.network;
