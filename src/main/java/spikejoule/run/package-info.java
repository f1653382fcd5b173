/** Prepares a model for a chip, and runs samples on it. */
package spikejoule.run;
