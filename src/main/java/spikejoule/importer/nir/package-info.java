/** The Neuromorphic Intermediate Representation: a graph of nodes in an HDF5 file. */
package spikejoule.importer.nir;
