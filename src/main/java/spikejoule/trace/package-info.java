/** Turns the user's recordings and arrays into samples of input for a network. */
package spikejoule.trace;
