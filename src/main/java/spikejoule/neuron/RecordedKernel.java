package spikejoule.neuron;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;

/** Steps a {@link RecordedModel}: it drops its input, and sends the spikes that it is given. */
public final class RecordedKernel extends NeuronKernel {
  private final int[] neurons;
  private final NeuronModel.Output output;

  /** The last step's values, which stand for the voltages unless they are counts of spikes. */
  private final float[] values;

  private @Nullable Packet recorded;
  private int step;

  RecordedKernel(int[] neurons, NeuronModel.Output output) {
    super(neurons.length);
    Arrays.fill(updates, -1L);
    this.neurons = neurons;
    this.output = output;
    values = new float[output == NeuronModel.Output.SPIKES ? 0 : neurons.length];
  }

  /** Takes the whole layer's values for the coming steps, by ascending neuron; null for none. */
  public void replay(@Nullable Packet window) {
    recorded = window;
    step = 0;
  }

  @Override
  public void reset() {
    Arrays.fill(values, 0);
  }

  @Override
  public void step(SynapticInput input, SpikeBuffer out) {
    input.clear();
    Arrays.fill(values, 0);

    changed = neurons.length;
    if (recorded != null) {
      send(recorded, step++, out);
    }
  }

  private void send(Packet packet, int now, SpikeBuffer out) {
    int[] addresses = packet.addresses();
    int end = packet.start(now + 1);
    int found = Arrays.binarySearch(addresses, packet.start(now), end, neurons[0]);
    int last = neurons[neurons.length - 1];
    boolean contiguous = last - neurons[0] == neurons.length - 1;
    for (int word = found < 0 ? -found - 1 : found; word < end && addresses[word] <= last; word++) {
      int i =
          contiguous ? addresses[word] - neurons[0] : Arrays.binarySearch(neurons, addresses[word]);
      if (i >= 0 && output != NeuronModel.Output.NOTHING) {
        out.add(addresses[word], packet.payloads()[word]);
      }
      if (i >= 0 && output != NeuronModel.Output.SPIKES) {
        values[i] = packet.payloads()[word];
      }
    }
  }

  /** A spiking layer's voltages are not recorded, and read as 0. */
  @Override
  public double voltage(int i) {
    return values.length == 0 ? 0 : values[i];
  }
}
