package spikejoule.neuron;

import java.util.Map;

/**
 * Liu et al.'s integer LIF neuron. Each step divides the voltage, truncating towards zero, and then
 * adds the rounded input.
 */
final class DivisorLeak implements NeuronType, PassiveNeuronType {
  @Override
  public String name() {
    return "DivisorLIF";
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("divisor", 5.0, "threshold", REQUIRED);
  }

  @Override
  public Leak leak() {
    return Leak.EXPONENTIAL;
  }

  @Override
  public Neuron create(NeuronParameters p) {
    int divisor = p.whole("divisor", 1, Integer.MAX_VALUE);
    double threshold = p.positive("threshold");
    return new Neuron() {
      @Override
      public double step(double input, double gate) {
        long left = (long) v / divisor;
        v = (double) left + Math.rint(input);
        return fireAbove(threshold, 0);
      }
    };
  }
}
