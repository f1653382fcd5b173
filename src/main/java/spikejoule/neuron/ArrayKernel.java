package spikejoule.neuron;

import java.util.Arrays;
import spikejoule.spike.SpikeBuffer;

/**
 * Steps neurons that have more state than a {@link LeakyModel}, in single precision on primitive
 * arrays. This class gathers the input and keeps the counts, and a subclass holds the equations.
 */
abstract class ArrayKernel extends NeuronKernel {
  final float[] voltage;
  final FiringRule rule;

  private final LayerSpec layer;
  private final int[] neurons;
  private final float[] start;
  private final float[] bias;
  private final float[] before;
  private final float[] drive;
  private final float[] spikes;
  private int step;

  /** {@code start} is the starting voltage of each neuron of the whole layer. */
  ArrayKernel(LayerSpec layer, int[] neurons, float[] start) {
    super(neurons.length);
    this.layer = layer;
    this.neurons = neurons;
    this.start = LeakyKernel.gather(start, neurons);
    rule = layer.rule();
    voltage = new float[neurons.length];
    bias = new float[neurons.length];
    before = new float[neurons.length];
    drive = new float[neurons.length];
    spikes = new float[neurons.length];
  }

  /** Clears every state but the voltage. */
  abstract void clear();

  /** Runs one step of each neuron on its summed input, and writes how many spikes it sends. */
  abstract void advance(float[] input, float[] spikes);

  /** False only if the neuron will not fire while it has no input and no bias. */
  abstract boolean mayFireAlone(int i);

  @Override
  public final void reset() {
    System.arraycopy(start, 0, voltage, 0, voltage.length);
    Arrays.fill(bias, 0);
    clear();
    step = 0;
    loadBias();
  }

  private void loadBias() {
    float[] all = layer.biases().get(step);
    for (int i = 0; all != null && i < bias.length; i++) {
      bias[i] = all[neurons[i]];
    }
  }

  @Override
  public final void step(SynapticInput input, SpikeBuffer out) {
    float[] sums = input.unmarkedSums();
    for (int i = 0; i < drive.length; i++) {
      drive[i] = sums[i] + (bias[i] + (float) input.side(InputPort.BIAS, i));
    }
    System.arraycopy(voltage, 0, before, 0, before.length);
    advance(drive, spikes);

    changed = 0;
    for (int i = 0; i < drive.length; i++) {
      boolean fired = spikes[i] > 0;
      if (fired) {
        out.add(neurons[i], spikes[i]);
      }
      setUpdated(i, fired || before[i] != 0 || drive[i] != 0 || SynapticInput.arrived(sums[i]));
      changed += voltage[i] != before[i] ? 1 : 0;
    }
    input.clear();
    step++;
    loadBias();
  }

  @Override
  public final boolean mayFire(int i) {
    return !layer.biases().isEmpty() || mayFireAlone(i);
  }

  @Override
  public final double voltage(int i) {
    return voltage[i];
  }
}
