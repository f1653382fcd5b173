package spikejoule.neuron;

/** When a core visits a neuron to update it. */
public enum UpdateSchedule {
  EVERY_STEP,
  /** When input reaches it, or while it could fire without any. The spikes stay the same. */
  ON_INPUT,
  /** In every step, but the visits of {@link #ON_INPUT} are counted too. */
  BOTH,
  /** After each single spike that reaches it. */
  PER_EVENT;

  /**
   * Whether {@link #ON_INPUT} would visit a clocked kernel's {@code i}th neuron in the next step.
   */
  public static boolean isDue(NeuronKernel kernel, SynapticInput input, int i) {
    return input.hasSide() || SynapticInput.arrived(input.sum(i)) || kernel.mayFire(i);
  }

  /** Puts the model's own kernel for {@code neurons} on this schedule. */
  public NeuronKernel scheduled(NeuronModel model, NeuronKernel kernel, int[] neurons) {
    return switch (this) {
      case EVERY_STEP -> kernel;
      case ON_INPUT, BOTH -> new InputDrivenKernel(kernel, neurons.length, this == BOTH);
      case PER_EVENT -> new EventDrivenKernel((LeakyKernel) kernel, neurons, MaxPooling.is(model));
    };
  }
}
