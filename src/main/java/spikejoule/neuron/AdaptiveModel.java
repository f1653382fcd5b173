package spikejoule.neuron;

import static java.util.Map.entry;
import static spikejoule.neuron.Integrator.flushed;
import static spikejoule.neuron.NeuronType.REQUIRED;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import spikejoule.neuron.FiringRule.Reset;
import spikejoule.neuron.FiringRule.Subtraction;
import spikejoule.support.BadInputException;

/**
 * A LIF neuron with a trace a of its own spikes, which raises its threshold or adds a current:
 *
 * <pre>
 * i = k(tau_syn) i + x
 * v = k(tau_mem) v + r i + (1 - k(tau_mem)) v_leak + adapt_current a
 * fire and reset at threshold + adapt_threshold a
 * a = k(tau_adapt) a + spikes
 * </pre>
 *
 * With a lag of 1, v takes the i of the step before. This covers sinabs's ALIF, Norse's LSNN and
 * Rockpool's aLIFTorch.
 */
final class AdaptiveModel implements NeuronModel {
  private static final String NAME = "AdaptiveLIF";

  static final RegisteredModel REGISTERED =
      new RegisteredModel(
          NAME,
          Map.ofEntries(
              entry("tau_mem", REQUIRED),
              entry("tau_adapt", REQUIRED),
              entry("tau_syn", 0.0),
              entry("r", 1.0),
              entry("lag", 0.0),
              entry("threshold", 1.0),
              entry("adapt_threshold", 0.0),
              entry("adapt_current", 0.0),
              entry("v_leak", 0.0),
              entry("v_reset", 0.0),
              entry("v_start", 0.0),
              entry("max_spikes", (double) FiringRule.MOST_SPIKES)),
          false,
          true,
          AdaptiveModel::new);

  private final LayerSpec layer;
  private final float[] currentKept;
  private final float[] voltageKept;
  private final float[] traceKept;
  private final float[] gain;
  private final float[] lag;
  private final float[] drift;
  private final float[] threshold;
  private final float[] traceToThreshold;
  private final float[] traceToVoltage;
  private final float[] reset;
  private final float[] start;
  private final float[] mostSpikes;

  private AdaptiveModel(LayerSpec layer) {
    FiringRule rule = layer.rule();
    if (rule.reset() == Reset.DISCARD
        || (rule.reset() == Reset.SUBTRACT && rule.subtraction() != Subtraction.PLAIN)) {
      throw new BadInputException(
          "AdaptiveLIF neurons reset in the step of the spike: to v_reset, or by plain"
              + " subtraction");
    }
    this.layer = layer;
    currentKept = layer.each(p -> p.kept("tau_syn"));
    voltageKept = layer.each(p -> p.kept("tau_mem"));
    traceKept = layer.each(p -> p.kept("tau_adapt"));
    gain = layer.each(p -> p.get("r"));
    lag = layer.each(p -> p.whole("lag", 0, 1));
    drift = layer.each(p -> (1 - p.kept("tau_mem")) * p.get("v_leak"));
    threshold =
        layer.each(p -> rule.countsThresholds() ? p.positive("threshold") : p.get("threshold"));
    traceToThreshold = layer.each(p -> p.get("adapt_threshold"));
    traceToVoltage = layer.each(p -> p.get("adapt_current"));
    reset = layer.each(p -> p.get("v_reset"));
    start = layer.each(p -> p.get("v_start"));
    mostSpikes = layer.each(p -> p.whole("max_spikes", 1, FiringRule.MOST_SPIKES));
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String family() {
    return NAME;
  }

  @Override
  public Output output() {
    return Output.SPIKES;
  }

  @Override
  public double voltageKept(int neuron) {
    return voltageKept[neuron];
  }

  @Override
  public double currentKept(int neuron) {
    return currentKept[neuron];
  }

  /** The voltage and the trace are two decaying states. No chip file has a price for three. */
  @Override
  public Leak leak(int size) {
    boolean third = IntStream.range(0, size).anyMatch(i -> currentKept[i] != 0 || lag[i] != 0);
    return third ? Leak.OTHER : Leak.TWO_STATE;
  }

  @Override
  public NeuronKernel kernel(int[] neurons) {
    return new Kernel(this, neurons);
  }

  private static final class Kernel extends ArrayKernel {
    private final AdaptiveModel model;
    private final int[] neurons;
    private final float[] current;
    private final float[] trace;

    Kernel(AdaptiveModel model, int[] neurons) {
      super(model.layer, neurons, model.start);
      this.model = model;
      this.neurons = neurons;
      current = new float[neurons.length];
      trace = new float[neurons.length];
    }

    @Override
    void clear() {
      Arrays.fill(current, 0);
      Arrays.fill(trace, 0);
    }

    @Override
    void advance(float[] input, float[] spikes) {
      AdaptiveModel m = model;
      for (int i = 0; i < input.length; i++) {
        int n = neurons[i];
        float currentBefore = current[i];
        current[i] = flushed(m.currentKept[n] * currentBefore + input[i]);
        float drive = m.gain[n] * (m.lag[n] == 0 ? current[i] : currentBefore);
        float v =
            flushed(
                m.voltageKept[n] * voltage[i]
                    + (drive + m.traceToVoltage[n] * trace[i])
                    + m.drift[n]);
        float level = m.threshold[n] + m.traceToThreshold[n] * trace[i];
        spikes[i] = 0;
        if (v > rule.trigger(level)) {
          spikes[i] = Math.min(rule.spikes(v, level), m.mostSpikes[n]);
          v = rule.reset() == Reset.SUBTRACT ? v - spikes[i] * level : m.reset[n];
        }
        float floor = floor(n);
        voltage[i] = v < floor ? floor : v;
        trace[i] = flushed(m.traceKept[n] * trace[i] + spikes[i]);
      }
    }

    private float floor(int n) {
      return (float)
          (Double.isFinite(rule.floor()) ? rule.floor() * model.threshold[n] : rule.floor());
    }

    /** While nothing raises v or lowers the threshold, v only decays towards 0. */
    @Override
    boolean mayFireAlone(int i) {
      AdaptiveModel m = model;
      int n = neurons[i];
      boolean holdsCurrent = m.currentKept[n] != 0 || m.lag[n] != 0;
      return m.drift[n] > 0
          || (holdsCurrent && m.gain[n] * current[i] > 0)
          || m.traceToVoltage[n] * trace[i] > 0
          || m.traceToThreshold[n] * trace[i] < 0
          || Math.max(0, voltage[i]) > rule.trigger(m.threshold[n]);
    }
  }
}
