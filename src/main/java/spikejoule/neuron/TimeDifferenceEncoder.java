package spikejoule.neuron;

import java.util.Map;

/**
 * The neuron of the spiking elementary motion detector. The gate is its facilitator, which leaves a
 * decaying gain. The input is its trigger, which adds that gain to the current. Lammers gives no
 * equations, so each state decays exponentially, and a facilitator acts from the next step on.
 */
final class TimeDifferenceEncoder implements NeuronType {
  @Override
  public String name() {
    return "TDE";
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("tau_gain", REQUIRED, "tau_syn", REQUIRED, "tau_mem", REQUIRED, "threshold", 1.0);
  }

  @Override
  public boolean gated() {
    return true;
  }

  @Override
  public Neuron create(NeuronParameters p) {
    double gainKept = p.kept("tau_gain");
    double currentKept = p.kept("tau_syn");
    double voltageKept = p.kept("tau_mem");
    double threshold = p.positive("threshold");
    return new Neuron() {
      private double gain;
      private double current;

      @Override
      public double step(double trigger, double facilitator) {
        gain *= gainKept;
        current = currentKept * current + gain * trigger;
        gain += facilitator;
        v = voltageKept * v + current;
        return fireAbove(threshold, 0);
      }
    };
  }
}
