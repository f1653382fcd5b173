/** Opens, writes and parses files: HDF5, NumPy, YAML and text tables. */
package spikejoule.io;
