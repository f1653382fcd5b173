package spikejoule.neuron;

import spikejoule.neuron.LeakyModel.Term;

/** The arrays that an {@link Integrator} works on, in the order of the core's own neurons. */
final class LeakyState {
  final int size;
  final float[] currentKept;
  final float[] currentGain;
  final float[] voltageKept;
  final float[] voltageGain;
  final float[] drift;
  final float[] threshold;
  final float[] trigger;
  final float[] floor;

  /** Whether there is no synaptic current and all neurons have the first one's coefficients. */
  final boolean uniform;

  final float[] current;
  float[] bias;

  /** The voltages at the start of the step. The two arrays swap at every step. */
  float[] before;

  float[] voltage;

  /** The neurons above their trigger before or after the step, in ascending order. */
  final int[] candidates;

  /** Scratch space for a vector integrator. */
  final int[] blocks;

  int candidateCount;
  int updated;
  int changed;

  LeakyState(LeakyModel model, int[] neurons) {
    size = neurons.length;
    currentKept = gather(model, Term.CURRENT_KEPT, neurons);
    currentGain = gather(model, Term.CURRENT_GAIN, neurons);
    voltageKept = gather(model, Term.VOLTAGE_KEPT, neurons);
    voltageGain = gather(model, Term.VOLTAGE_GAIN, neurons);
    drift = gather(model, Term.DRIFT, neurons);
    threshold = gather(model, Term.THRESHOLD, neurons);
    trigger = new float[size];
    floor = new float[size];
    FiringRule rule = model.rule();
    boolean same = true;
    for (int i = 0; i < size; i++) {
      trigger[i] = rule.trigger(threshold[i]);
      floor[i] =
          Double.isFinite(rule.floor())
              ? (float) (rule.floor() * threshold[i])
              : Float.NEGATIVE_INFINITY;
      same &=
          currentKept[i] == 0
              && currentGain[i] == 1
              && voltageKept[i] == voltageKept[0]
              && voltageGain[i] == voltageGain[0]
              && drift[i] == drift[0]
              && threshold[i] == threshold[0];
    }
    uniform = same;
    current = new float[size];
    bias = new float[size];
    before = new float[size];
    voltage = new float[size];
    candidates = new int[size];
    blocks = new int[size];
  }

  private static float[] gather(LeakyModel model, Term term, int[] neurons) {
    float[] values = new float[neurons.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = model.term(term, neurons[i]);
    }
    return values;
  }
}
