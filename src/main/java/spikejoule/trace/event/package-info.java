/** Reads event files, and streams each as batches of events in the order of the file. */
package spikejoule.trace.event;
