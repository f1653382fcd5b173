package spikejoule.neuron;

import java.util.stream.IntStream;

/** The equations and parameters of one population. Immutable, and shared by every thread. */
public interface NeuronModel {
  /** What a model sends to the neurons that it feeds. */
  enum Output {
    SPIKES,
    /** Its voltage, as a graded spike, whenever that is not zero. */
    VOLTAGE,
    /** Nothing: it is a non-spiking read-out. */
    NOTHING
  }

  /** The family of the models that are a linear update of a current and a voltage. */
  String LINEAR = "linear";

  String name();

  /** The name that chip files list it by. */
  default String family() {
    return LINEAR;
  }

  Output output();

  /** Whether it sums its input in double precision. */
  default boolean wide() {
    return false;
  }

  /**
   * The share of its voltage that a neuron keeps from one step to the next; NaN if its leak is no
   * fixed share.
   */
  double voltageKept(int neuron);

  /** The same for its synaptic current; 0 if it has none. */
  double currentKept(int neuron);

  /** The most costly leak among its {@code size} neurons. */
  default Leak leak(int size) {
    if (IntStream.range(0, size).anyMatch(i -> currentKept(i) != 0)) {
      return Leak.TWO_STATE;
    }
    return IntStream.range(0, size).allMatch(i -> voltageKept(i) == 1)
        ? Leak.NONE
        : Leak.EXPONENTIAL;
  }

  /** Creates the state of some of the population's neurons, given in ascending order. */
  NeuronKernel kernel(int[] neurons);
}
