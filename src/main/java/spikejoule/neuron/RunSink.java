package spikejoule.neuron;

/** Takes the synapses of one spike, a run of neighbouring neurons at a time. */
public interface RunSink {
  /**
   * The {@code length} neurons from {@code neuron} on have the row's weights from {@code column}
   * on.
   */
  void take(int neuron, float[] row, int column, int length);
}
