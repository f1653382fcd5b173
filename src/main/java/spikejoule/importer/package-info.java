/** Reads model files into a network. */
package spikejoule.importer;
