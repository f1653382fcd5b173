/**
 * The analyses of five papers, for anyone's own models and data. docs/studies.md describes them.
 */
package spikejoule.study.papers;
