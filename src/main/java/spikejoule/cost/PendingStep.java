package spikejoule.cost;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spikejoule.spike.Packet;

/** One of the chip's steps that layers may still add to. Reused once it is closed. */
final class PendingStep {
  /** Each core's time as a sender, and as a receiver. */
  final double[] sending;

  final double[] receiving;

  // What happened in it, by the step of each source's own packet.
  final @Nullable GroupActivity[] groups;
  final int[] groupSteps;
  @Nullable Packet input;
  int inputStep;

  PendingStep(int cores, int groupCount) {
    sending = new double[cores];
    receiving = new double[cores];
    groups = new GroupActivity[groupCount];
    groupSteps = new int[groupCount];
  }

  /** Every event in it, priced. */
  CostBreakdown breakdown(CostModel costModel) {
    CostBreakdown breakdown =
        input == null
            ? CostBreakdown.EMPTY
            : costModel.spikes(input, inputStep, costModel.wiring().input());
    for (int g = 0; g < groups.length; g++) {
      GroupActivity done = groups[g];
      if (done != null) {
        int step = groupSteps[g];
        breakdown =
            breakdown
                .plus(
                    costModel.neurons(
                        g, 1, costModel.updates(done, step), done.spikes().spikesIn(step)))
                .plus(
                    costModel.spikes(
                        done.spikes(), step, costModel.wiring().groups().get(g).routing()));
      }
    }
    return breakdown;
  }

  void clear() {
    Arrays.fill(sending, 0);
    Arrays.fill(receiving, 0);
    Arrays.fill(groups, null);
    input = null;
  }
}
