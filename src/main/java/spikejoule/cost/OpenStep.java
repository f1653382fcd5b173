package spikejoule.cost;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spikejoule.spike.Packet;

/** One of the chip's steps that layers may still add to. Reused once it is closed. */
final class OpenStep {
  /** Each core's time as a sender, and as a receiver. */
  final double[] sending;

  final double[] receiving;

  // What happened in it, by the step of each source's own packet.
  final @Nullable GroupStep[] groups;
  final int[] groupSteps;
  @Nullable Packet input;
  int inputStep;

  OpenStep(int cores, int groupCount) {
    sending = new double[cores];
    receiving = new double[cores];
    groups = new GroupStep[groupCount];
    groupSteps = new int[groupCount];
  }

  /** Every event in it, priced. */
  Account account(Tariff tariff) {
    Account account =
        input == null ? Account.EMPTY : tariff.spikes(input, inputStep, tariff.wiring().input());
    for (int g = 0; g < groups.length; g++) {
      GroupStep done = groups[g];
      if (done != null) {
        int step = groupSteps[g];
        account =
            account
                .plus(
                    tariff.neurons(g, 1, tariff.updates(done, step), done.spikes().spikesIn(step)))
                .plus(
                    tariff.spikes(done.spikes(), step, tariff.wiring().groups().get(g).routing()));
      }
    }
    return account;
  }

  void clear() {
    Arrays.fill(sending, 0);
    Arrays.fill(receiving, 0);
    Arrays.fill(groups, null);
    input = null;
  }
}
