/** Recorders, which watch a run: the ledger, probes, the activity profile and the output. */
package spikejoule.record;
