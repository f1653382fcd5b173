package spikejoule.neuron;

import java.util.BitSet;

/** When a core visits a neuron to update it. */
public enum UpdateSchedule {
  EVERY_STEP,
  /** When input reaches it, or while it could fire without any. The spikes stay the same. */
  ON_INPUT,
  /** In every step, but the visits of {@link #ON_INPUT} are counted too. */
  BOTH,
  /** After each single spike that reaches it. */
  PER_EVENT;

  /** Estimates how many of a clocked kernel's neurons {@link #ON_INPUT} would visit next. */
  public static int due(NeuronKernel kernel, SynapticInput input, int size) {
    if (input.hasSide()) {
      return size;
    }
    long[] due = new long[(size + 63) / 64];
    input.markArrived(due);
    // Among neurons that hold their state, only the few left above their threshold could fire.
    boolean idle = kernel instanceof LeakyKernel leaky && leaky.holdsSilently();
    for (int i = 0; i < size && !idle; i++) {
      due[i >> 6] |= (kernel.mayFire(i) ? 1L : 0L) << i;
    }
    return BitSet.valueOf(due).cardinality();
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
