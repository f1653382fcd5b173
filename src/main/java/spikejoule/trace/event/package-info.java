/** The readers of event files. Each streams its file as batches of events, as they are stored. */
package spikejoule.trace.event;
