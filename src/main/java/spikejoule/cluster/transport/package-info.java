/**
 * Akka Cluster as a post: who is a member, and letters that arrive in order. It knows nothing of
 * spikes.
 */
package spikejoule.cluster.transport;
