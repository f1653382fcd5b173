/** Holds spikes in address-event representation (AER), as they travel between cores. */
package spikejoule.spike;
