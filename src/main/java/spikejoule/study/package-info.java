/** Work that takes many runs: sweeps, comparisons and calibration. */
package spikejoule.study;
