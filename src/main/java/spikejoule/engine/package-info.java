/** Runs cores in parallel, as Akka actors. */
package spikejoule.engine;
