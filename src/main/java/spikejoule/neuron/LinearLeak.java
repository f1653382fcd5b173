package spikejoule.neuron;

import java.util.Map;

/**
 * Liu et al.'s linear-leak LIF, which loses a constant in each step. The paper does not say what
 * happens around zero; here the leak moves the voltage towards zero and stops there.
 */
final class LinearLeak implements NeuronType, PassiveNeuronType {
  static final String NAME = "LinearLeakLIF";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("leak", REQUIRED, "threshold", 1.0);
  }

  @Override
  public Leak leak() {
    return Leak.LINEAR;
  }

  @Override
  public Neuron create(NeuronParameters p) {
    double leak = p.check("leak", value -> value >= 0, "0 or more");
    double threshold = p.positive("threshold");
    return new Neuron() {
      @Override
      public double step(double input, double gate) {
        v = Math.copySign(Math.max(0, Math.abs(v) - leak), v) + input;
        return fireAbove(threshold, 0);
      }
    };
  }
}
