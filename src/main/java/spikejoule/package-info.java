/**
 * The Java API: {@link spikejoule.Simulation}, {@link spikejoule.Graph} and {@link
 * spikejoule.Result}. docs/java.md lists the public types; all others may change.
 */
package spikejoule;
