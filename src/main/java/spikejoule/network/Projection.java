package spikejoule.network;

/**
 * The synapses from one population, or from the input, to another.
 *
 * @param name the file's nodes that were folded into it
 * @param source a population's number, or {@link Network#INPUT}
 */
public record Projection(String name, int source, int target, Synapses synapses) {
  /** Whether it closes a cycle, and so carries the previous step's spikes. */
  public boolean feedback() {
    return source >= target;
  }
}
