/** Event files and arrays, turned into a stream of input for a network. */
package spikejoule.trace;
