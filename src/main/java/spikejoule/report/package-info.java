/** Writes results out: as terminal text, JSON, CSV, pictures and HTML pages. */
package spikejoule.report;
