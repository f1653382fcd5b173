package spikejoule.network;

/**
 * Receives one layer's activity, step by step. Samples come in order, and each begins at step 0.
 */
public interface Probe {
  /** Both arrays are in the file's own order of neurons, and must not be written. */
  void step(int step, double[] spikes, double[] voltages);

  /** Called after each step, with the sum of the squares of the neurons' weighted inputs. */
  default void drive(double sumOfSquares) {}

  default Probe and(Probe other) {
    Probe first = this;
    return new Probe() {
      @Override
      public void step(int step, double[] spikes, double[] voltages) {
        first.step(step, spikes, voltages);
        other.step(step, spikes, voltages);
      }

      @Override
      public void drive(double sumOfSquares) {
        first.drive(sumOfSquares);
        other.drive(sumOfSquares);
      }
    };
  }
}
