/** Small pieces that every package may use: errors, limits, files and the AER spike types. */
package spikejoule.support;
