package spikejoule.network;

/** Watches one layer. Samples come in order, and each begins with step 0. */
public interface Probe {
  /** Both arrays are in the file's own order of neurons, and must not be written. */
  void step(int step, double[] spikes, double[] voltages);

  default Probe and(Probe other) {
    return (step, spikes, voltages) -> {
      step(step, spikes, voltages);
      other.step(step, spikes, voltages);
    };
  }
}
