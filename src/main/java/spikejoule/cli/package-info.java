/** The commands. They parse arguments, call the other packages and write the outputs. */
package spikejoule.cli;
