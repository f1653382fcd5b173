/**
 * Workers, and the commands that give them work: files, parts of a task, or cores of one network.
 */
package spikejoule.cluster;
