/** Turns a finished run into a result: its figures, caveats and advice. */
package spikejoule.run.result;
