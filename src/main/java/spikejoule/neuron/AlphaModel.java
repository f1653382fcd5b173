package spikejoule.neuron;

import static spikejoule.neuron.Integrator.flushed;
import static spikejoule.neuron.NeuronType.REQUIRED;

import java.util.Arrays;
import java.util.Map;
import spikejoule.neuron.FiringRule.Reset;
import spikejoule.neuron.FiringRule.Subtraction;
import spikejoule.support.BadInputException;

/**
 * snnTorch's Alpha neuron, whose response to an input is the difference of two exponentials:
 *
 * <pre>
 * e = k(tau_decay) e + x
 * h = k(tau_rise) h - x
 * v = r (e + h)
 * </pre>
 *
 * A reset to zero clears all three, and a discarding reset does so a step later. snnTorch's
 * subtraction also acts a step later: it takes the threshold from e, clears h, and adds the old h
 * to v.
 */
final class AlphaModel implements NeuronModel {
  private static final String NAME = "Alpha";

  static final RegisteredModel REGISTERED =
      new RegisteredModel(
          NAME,
          Map.of("tau_decay", REQUIRED, "tau_rise", REQUIRED, "r", 1.0, "threshold", 1.0),
          false,
          true,
          AlphaModel::new);

  private final LayerSpec layer;
  private final float[] decayKept;
  private final float[] riseKept;
  private final float[] gain;
  private final float[] threshold;

  private AlphaModel(LayerSpec layer) {
    FiringRule rule = layer.rule();
    if (rule.multiSpike()
        || Double.isFinite(rule.floor())
        || (rule.reset() == Reset.SUBTRACT && rule.subtraction() != Subtraction.SNNTORCH)) {
      throw new BadInputException(
          "Alpha neurons have no multi-spike, no floor, and no subtraction but snntorch");
    }
    this.layer = layer;
    decayKept = layer.each(p -> p.kept("tau_decay"));
    riseKept = layer.each(p -> p.kept("tau_rise"));
    gain = layer.each(p -> p.get("r"));
    threshold = layer.each(p -> p.positive("threshold"));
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
    return decayKept[neuron];
  }

  @Override
  public double currentKept(int neuron) {
    return riseKept[neuron];
  }

  @Override
  public Leak leak(int size) {
    return Leak.TWO_STATE;
  }

  @Override
  public NeuronKernel kernel(int[] neurons) {
    return new Kernel(this, neurons);
  }

  private static final class Kernel extends ArrayKernel {
    private final float[] decayKept;
    private final float[] riseKept;
    private final float[] gain;
    private final float[] threshold;
    private final float[] excitation;
    private final float[] inhibition;

    Kernel(AlphaModel model, int[] neurons) {
      super(model.layer, neurons, new float[model.layer.size()]);
      decayKept = LeakyKernel.gather(model.decayKept, neurons);
      riseKept = LeakyKernel.gather(model.riseKept, neurons);
      gain = LeakyKernel.gather(model.gain, neurons);
      threshold = LeakyKernel.gather(model.threshold, neurons);
      excitation = new float[neurons.length];
      inhibition = new float[neurons.length];
    }

    @Override
    void clear() {
      Arrays.fill(excitation, 0);
      Arrays.fill(inhibition, 0);
    }

    @Override
    void advance(float[] input, float[] spikes) {
      for (int i = 0; i < input.length; i++) {
        float trigger = rule.trigger(threshold[i]);
        boolean firedBefore = voltage[i] > trigger;
        float inhibitionBefore = inhibition[i];
        excitation[i] = flushed(decayKept[i] * excitation[i] + input[i]);
        inhibition[i] = flushed(riseKept[i] * inhibitionBefore - input[i]);
        voltage[i] = gain[i] * (excitation[i] + inhibition[i]);
        if (firedBefore && rule.reset() == Reset.SUBTRACT) {
          excitation[i] -= threshold[i];
          inhibition[i] = 0;
          voltage[i] += inhibitionBefore;
        } else if (firedBefore) {
          zero(i);
        }
        spikes[i] = voltage[i] > trigger ? 1 : 0;
        if (spikes[i] > 0 && rule.reset() == Reset.ZERO) {
          zero(i);
        }
      }
    }

    private void zero(int i) {
      excitation[i] = 0;
      inhibition[i] = 0;
      voltage[i] = 0;
    }

    /** Both states only decay, so v stays under the sum of those that raise it. */
    @Override
    boolean mayFireAlone(int i) {
      float sign = Math.signum(gain[i]);
      float highest =
          Math.abs(gain[i])
              * (Math.max(0, sign * excitation[i]) + Math.max(0, sign * inhibition[i]));
      return Math.max(highest, voltage[i]) > rule.trigger(threshold[i]);
    }
  }
}
