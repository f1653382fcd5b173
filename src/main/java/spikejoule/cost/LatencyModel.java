package spikejoule.cost;

import java.util.Arrays;
import spikejoule.chip.UpdateMode;

/** Works out how long each of the chip's steps takes. It is given the steps in order. */
interface LatencyModel {
  TimeBreakdown time(PendingStep step);

  default void endSample() {}

  /**
   * Returns the bound model: a step takes the barrier plus the time of the busiest core. In event
   * mode, a sample takes the total time of the core that is busiest over all of it.
   */
  static LatencyModel bound(CostModel costModel) {
    boolean serial = costModel.chip().prices().stepTiming().serial();
    if (costModel.mode() != UpdateMode.EVENT) {
      return step -> busiest(step.sending, step.receiving, serial, costModel.barrier());
    }
    return new LatencyModel() {
      private final double[] sending = new double[costModel.cores.length];
      private final double[] receiving = new double[costModel.cores.length];
      private TimeBreakdown before = TimeBreakdown.NONE;

      @Override
      public TimeBreakdown time(PendingStep step) {
        for (int core = 0; core < sending.length; core++) {
          sending[core] += step.sending[core];
          receiving[core] += step.receiving[core];
        }
        TimeBreakdown now = busiest(sending, receiving, serial, 0);
        double added = Math.max(0, now.total() - before.total());
        double neurons = added == 0 ? 0 : added * now.neurons() / now.total();
        before = now;
        return new TimeBreakdown(neurons, added - neurons, 0, 0);
      }

      @Override
      public void endSample() {
        Arrays.fill(sending, 0);
        Arrays.fill(receiving, 0);
        before = TimeBreakdown.NONE;
      }
    };
  }

  private static TimeBreakdown busiest(
      double[] sending, double[] receiving, boolean serial, double barrier) {
    double sender = 0;
    double receiver = 0;
    for (int core = 0; core < sending.length; core++) {
      if (!serial) {
        sender = sending[core] > sender ? sending[core] : sender;
        receiver = receiving[core] > receiver ? receiving[core] : receiver;
      } else if (sending[core] + receiving[core] > sender + receiver) {
        sender = sending[core];
        receiver = receiving[core];
      }
    }
    return serial
        ? new TimeBreakdown(sender, receiver, 0, barrier)
        : sender >= receiver
            ? new TimeBreakdown(sender, 0, 0, barrier)
            : new TimeBreakdown(0, receiver, 0, barrier);
  }
}
