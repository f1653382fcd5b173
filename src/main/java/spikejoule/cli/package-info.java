/** The commands, which only wire things up. */
package spikejoule.cli;
