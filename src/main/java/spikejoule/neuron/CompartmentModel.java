package spikejoule.neuron;

import java.util.List;
import java.util.stream.IntStream;
import spikejoule.neuron.NeuronModel.Output;

/** A population of {@link Compartment}s, stepped in double precision. */
public record CompartmentModel(List<Compartment> compartments) implements NeuronModel {
  private boolean isInput() {
    return compartments.stream().allMatch(c -> c.train() != null);
  }

  @Override
  public String name() {
    return isInput() ? "input" : "LIF";
  }

  @Override
  public Output output() {
    return Output.SPIKES;
  }

  @Override
  public boolean wide() {
    return true;
  }

  @Override
  public double voltageKept(int neuron) {
    return compartments.get(neuron).voltageKept();
  }

  @Override
  public double currentKept(int neuron) {
    return compartments.get(neuron).currentKept();
  }

  @Override
  public Leak leak(int size) {
    return isInput() ? Leak.NONE : NeuronModel.super.leak(size);
  }

  @Override
  public NeuronKernel kernel(int[] neurons) {
    return new CompartmentKernel(
        neurons, IntStream.of(neurons).mapToObj(compartments::get).toArray(Compartment[]::new));
  }
}
