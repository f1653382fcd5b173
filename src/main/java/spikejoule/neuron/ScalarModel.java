package spikejoule.neuron;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.NeuronModel.Output;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.BadInputException;

/** A layer of a {@link NeuronType}, stepped one {@link Neuron} at a time in double precision. */
record ScalarModel(NeuronType type, LayerSpec layer, boolean wide, String family)
    implements NeuronModel {
  ScalarModel {
    // Bad parameters are refused now, while the layer's name is still at hand.
    IntStream.range(0, layer.size()).forEach(neuron -> type.create(layer.of(neuron)));
  }

  @Override
  public String name() {
    return type.name();
  }

  @Override
  public Output output() {
    return !type.graded() ? Output.SPIKES : layer.feedsOthers() ? Output.VOLTAGE : Output.NOTHING;
  }

  @Override
  public double voltageKept(int neuron) {
    return Double.NaN;
  }

  @Override
  public double currentKept(int neuron) {
    return Double.NaN;
  }

  @Override
  public Leak leak(int size) {
    return type instanceof PassiveNeuronType passive ? passive.leak() : Leak.OTHER;
  }

  @Override
  public NeuronKernel kernel(int[] neurons) {
    return new Kernel(neurons);
  }

  private final class Kernel extends NeuronKernel {
    private final int[] numbers;
    private final Neuron[] neurons;
    private float @Nullable [] bias;
    private int step;

    Kernel(int[] numbers) {
      super(numbers.length);
      this.numbers = numbers;
      this.neurons = new Neuron[numbers.length];
    }

    @Override
    public void reset() {
      Arrays.setAll(neurons, i -> type.create(layer.of(numbers[i])));
      step = 0;
      bias = layer.biases().get(0);
    }

    private double bias(int i, SynapticInput input) {
      return (bias == null ? 0 : bias[numbers[i]]) + input.side(InputPort.BIAS, i);
    }

    private boolean busy(int i, SynapticInput input) {
      return neurons[i].v != 0
          || bias(i, input) != 0
          || SynapticInput.arrived(input.sum(i))
          || input.side(InputPort.GATE, i) != 0;
    }

    @Override
    public void step(SynapticInput input, SpikeBuffer out) {

      changed = 0;
      boolean sends = output() != Output.NOTHING;
      for (int i = 0; i < neurons.length; i++) {
        double before = neurons[i].v;
        boolean busy = busy(i, input);
        float sent =
            (float) neurons[i].step(input.sum(i) + bias(i, input), input.side(InputPort.GATE, i));
        if (!type.graded() && (sent < 0 || sent != Math.rint(sent))) {
          throw new BadInputException(
              "neuron model '%s' sent %s spikes; it must send a whole number, or be graded"
                  .formatted(name(), sent));
        } else if (sent != 0 && sends) {
          out.add(numbers[i], sent);
        }
        setUpdated(i, busy || sent != 0);
        changed += neurons[i].v != before ? 1 : 0;
      }
      input.clear();
      bias = layer.biases().getOrDefault(++step, bias);
    }

    @Override
    public boolean mayFire(int i) {
      return !(type instanceof PassiveNeuronType) || !layer.biases().isEmpty();
    }

    @Override
    public double voltage(int i) {
      return neurons[i].v;
    }
  }
}
