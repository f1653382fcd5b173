/** One core as a plain class: its neurons' state, its synapse rows and its delay ring. */
package spikejoule.core;
