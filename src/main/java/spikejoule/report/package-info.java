/** Results as text for people and as JSON for programs. */
package spikejoule.report;
