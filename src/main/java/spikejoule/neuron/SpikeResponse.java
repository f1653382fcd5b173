package spikejoule.neuron;

import java.util.Map;

/**
 * The spike response model (SRM) with Lammers' kernels, both sampled exactly. An input spike adds
 * (t / tau_s) exp(1 - t / tau_s) to the voltage. An output spike adds -2 threshold exp(1 - t /
 * tau_r), from the next step on.
 */
final class SpikeResponse implements NeuronType {
  @Override
  public String name() {
    return "SRM";
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("tau_s", REQUIRED, "tau_r", REQUIRED, "threshold", 1.0);
  }

  @Override
  public Neuron create(NeuronParameters p) {
    double rise = Math.E * p.dt() / p.positive("tau_s");
    double kept = p.kept("tau_s");
    double refractoryKept = p.kept("tau_r");
    double threshold = p.positive("threshold");
    return new Neuron() {
      private double trace;
      private double response;
      private double refractory;

      @Override
      public double step(double input, double gate) {
        response = kept * (response + rise * trace);
        trace = kept * trace + input;
        refractory *= refractoryKept;
        v = response + refractory;
        double spikes = v > threshold ? 1 : 0;
        refractory -= spikes * 2 * threshold * Math.E;
        return spikes;
      }
    };
  }
}
