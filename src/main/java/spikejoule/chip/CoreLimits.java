package spikejoule.chip;

/**
 * The limits of one core. A limit that the chip's file does not set is {@link #UNLIMITED}.
 *
 * @param inputAxons distinct sources, each a neuron or an input line
 * @param outputAxons pairs of one of its neurons and a core that the neuron reaches
 * @param weightBits 0 if unknown
 * @param delayCells neurons times the slots of their delay ring
 */
public record CoreLimits(
    long neurons,
    long inputAxons,
    long outputAxons,
    long synapses,
    long synapseBits,
    int weightBits,
    long delaySteps,
    long delayCells) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  static CoreLimits ofNeurons(long neurons) {
    return new CoreLimits(
        neurons, UNLIMITED, UNLIMITED, UNLIMITED, UNLIMITED, 0, UNLIMITED, UNLIMITED);
  }

  /** Whether the chip says nothing of synapses, so that only neurons need counting. */
  public boolean neuronsOnly() {
    return equals(ofNeurons(neurons));
  }
}
