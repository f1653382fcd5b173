package spikejoule.neuron;

import java.util.Map;

/** Lammers' non-spiking neuron, which follows y = max(0, a y + (1 - a) x). */
final class LeakyRelu implements NeuronType {
  @Override
  public String name() {
    return "LeakyReLU";
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("tau_mem", REQUIRED);
  }

  @Override
  public boolean graded() {
    return true;
  }

  @Override
  public Neuron create(NeuronParameters p) {
    double kept = p.kept("tau_mem");
    return new Neuron() {
      @Override
      public double step(double input, double gate) {
        v = Math.max(0, kept * v + (1 - kept) * input);
        return v;
      }
    };
  }
}
