package spikejoule.neuron;

/**
 * A layer whose spikes are not computed, but replayed from a capture of its framework. It is priced
 * as leaky neurons that are all updated in every step.
 *
 * @param reason why it is not simulated, as a clause
 * @param output {@code VOLTAGE} for graded spikes, and {@code NOTHING} for a silent layer
 * @param states how many decaying states a neuron is priced for: 1 or 2
 */
public record RecordedModel(String reason, Output output, int states) implements NeuronModel {
  @Override
  public String name() {
    return "Recorded";
  }

  /** Whether it never fires, and so needs no channel of a capture. */
  public boolean silent() {
    return output == Output.NOTHING;
  }

  @Override
  public double voltageKept(int neuron) {
    return Double.NaN;
  }

  @Override
  public double currentKept(int neuron) {
    return states == 1 ? 0 : Double.NaN;
  }

  @Override
  public Leak leak(int size) {
    return states == 1 ? Leak.EXPONENTIAL : Leak.TWO_STATE;
  }

  @Override
  public NeuronKernel kernel(int[] neurons) {
    return new RecordedKernel(neurons, output);
  }
}
