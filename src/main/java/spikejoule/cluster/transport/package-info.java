/** Tracks a cluster's members and delivers their messages in order, by Akka Cluster and TLS. */
package spikejoule.cluster.transport;
