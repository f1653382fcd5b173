package spikejoule;

/** Marks a signature that a release does not promise to keep, so that japicmp passes over it. */
@interface MayChange {}
