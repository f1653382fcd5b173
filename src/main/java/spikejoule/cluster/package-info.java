/** Shares a command's work among workers, by parts of a task or by cores of one network. */
package spikejoule.cluster;
