package spikejoule.cost;

import spikejoule.spike.Packet;

/** One step's spikes and core times. It is valid only during the call that it is passed to. */
public final class StepDetail {
  private final PendingStep step;
  private final Wiring wiring;
  private final int[] cores;

  /** Is called for each neuron that fired. The input is layer -1. */
  public interface SpikeVisitor {
    void fired(int layer, int neuron);
  }

  StepDetail(PendingStep step, Wiring wiring, int[] cores) {
    this.step = step;
    this.wiring = wiring;
    this.cores = cores;
  }

  /** How many cores are in use. The methods below take an index among them. */
  public int cores() {
    return cores.length;
  }

  public int core(int index) {
    return cores[index];
  }

  public double sendingSeconds(int index) {
    return step.sending[index];
  }

  public double receivingSeconds(int index) {
    return step.receiving[index];
  }

  public void forEach(SpikeVisitor visitor) {
    if (step.input != null) {
      forEach(
          visitor,
          -1,
          step.input,
          step.input.start(step.inputStep),
          step.input.start(step.inputStep + 1));
    }
    for (int g = 0; g < step.groups.length; g++) {
      GroupActivity activity = step.groups[g];
      if (activity != null) {
        forEach(
            visitor,
            wiring.groups().get(g).layer(),
            activity.spikes(),
            activity.start(step.groupSteps[g]),
            activity.end(step.groupSteps[g]));
      }
    }
  }

  private static void forEach(SpikeVisitor visitor, int layer, Packet packet, int from, int to) {
    for (int word = from; word < to; word++) {
      visitor.fired(layer, packet.addresses()[word]);
    }
  }
}
