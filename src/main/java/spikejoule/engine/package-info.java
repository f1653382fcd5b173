/** The actors that run cores side by side. Nothing else uses Akka. */
package spikejoule.engine;
