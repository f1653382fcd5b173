/** Reads SANA-FE's network files: groups of neurons, edges, and a mapping onto hardware units. */
package spikejoule.importer.sanafe;
