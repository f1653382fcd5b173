package spikejoule.cost;

import spikejoule.spike.Packet;

/** Who did what in one of the chip's steps. Valid only during the call that it is passed to. */
public final class StepDetail {
  private final PendingStep step;
  private final Wiring wiring;
  private final int[] cores;

  /** Takes one neuron that fired. The input is layer -1. */
  public interface Spikes {
    void fired(int layer, int neuron);
  }

  StepDetail(PendingStep step, Wiring wiring, int[] cores) {
    this.step = step;
    this.wiring = wiring;
    this.cores = cores;
  }

  /** How many cores are in use. Each has a place among them. */
  public int cores() {
    return cores.length;
  }

  public int core(int place) {
    return cores[place];
  }

  public double sendingSeconds(int place) {
    return step.sending[place];
  }

  public double receivingSeconds(int place) {
    return step.receiving[place];
  }

  public void forEach(Spikes spikes) {
    if (step.input != null) {
      forEach(spikes, -1, step.input, step.inputStep);
    }
    for (int g = 0; g < step.groups.length; g++) {
      GroupActivity done = step.groups[g];
      if (done != null) {
        forEach(spikes, wiring.groups().get(g).layer(), done.spikes(), step.groupSteps[g]);
      }
    }
  }

  private static void forEach(Spikes spikes, int layer, Packet packet, int step) {
    for (int word = packet.start(step); word < packet.start(step + 1); word++) {
      spikes.fired(layer, packet.addresses()[word]);
    }
  }
}
