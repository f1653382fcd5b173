/** AER packets and spike buffers. */
package spikejoule.spike;
