package spikejoule.core;

import spikejoule.neuron.RunSink;
import spikejoule.neuron.SynapticInput;

/**
 * One projection's synapses on one section of neurons. Immutable, and shared by every copy of the
 * section.
 *
 * <p>Each neuron's weights are added in the order of the words, whatever the kind of table, so a
 * sum does not depend on where its neuron sits. Every product has zero added to it: that turns a
 * negative zero, which would read as {@link SynapticInput#NONE}, into a positive one.
 */
interface SynapseTable {
  /**
   * Adds the weights that some words reach.
   *
   * @param ring the section's input by step, whose length is a power of two
   * @param step the step in which a synapse with no delay acts
   */
  void deliver(int[] addresses, float[] payloads, int from, int to, SynapticInput[] ring, int step);

  /**
   * Gives one source's synapses to {@code sink} in runs, if the table can do that without naming a
   * neuron twice. Otherwise it does nothing, and is false.
   */
  default boolean giveRuns(int source, RunSink sink) {
    return false;
  }
}
