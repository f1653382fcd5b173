package spikejoule.neuron;

import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * The spikes of an input neuron. It fires if its list, its period or its chance says so.
 *
 * @param listed the steps in which it fires; must not be written
 * @param period it fires in every step, counted from 1, that is a multiple of this; 0 for never
 * @param chance the probability of firing in each step
 */
public record SpikeTrain(BitSet listed, long period, double chance, long seed) {
  /** A draw depends only on the seed, the neuron and the step, so not on mapping or threads. */
  boolean fires(int neuron, int step) {
    return listed.get(step)
        || (period > 0 && (step + 1) % period == 0)
        || (chance > 0
            && new SplittableRandom(seed + ((long) neuron << 32) + step).nextDouble() < chance);
  }
}
