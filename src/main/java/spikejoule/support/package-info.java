/** What every package may use: errors, limits, memory checks, threads and the vector switch. */
package spikejoule.support;
