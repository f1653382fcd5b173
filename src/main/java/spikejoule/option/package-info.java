/** Declares options, and turns their text into typed values. */
package spikejoule.option;
