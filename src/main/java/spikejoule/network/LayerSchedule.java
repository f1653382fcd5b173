package spikejoule.network;

/**
 * Says in which step a chip runs each layer. On a chip every projection takes at least one step, so
 * population p handles the input's step t in the chip's step {@code t * period() + start(p)}.
 */
public final class LayerSchedule {
  private final int[] start;
  private final int period;
  private final Network network;

  public LayerSchedule(Network network) {
    this.network = network;
    this.start = new int[network.populations().size()];
    int longestCycle = 1;
    if (network.timing() == Timing.TRAINED) {
      for (int target = 0; target < start.length; target++) {
        for (Projection projection : network.into(target)) {
          if (!projection.feedback() && projection.hasSynapses()) {
            start[target] = Math.max(start[target], start(projection.source()) + 1);
          }
        }
      }
      for (Projection projection : network.projections()) {
        longestCycle =
            Math.max(longestCycle, start(projection.source()) - start[projection.target()] + 1);
      }
    }
    this.period = longestCycle;
  }

  /** How many of the chip's steps a population starts late. The input starts at 0. */
  public int start(int population) {
    return population == Network.INPUT ? 0 : start[population];
  }

  /** How many of the chip's steps, each with a barrier, one step of input takes. */
  public int period() {
    return period;
  }

  /** The delay that the chip must program for a synapse: its own, and the padding of its path. */
  public int chipDelay(Projection projection, int ownDelay) {
    int gap = start(projection.target()) - start(projection.source());
    return (ownDelay + network.lag(projection)) * period + gap - 1;
  }
}
