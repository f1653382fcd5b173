package spikejoule.cost;

import java.util.Arrays;
import spikejoule.chip.Mode;

/** Says how long each of the chip's steps takes. */
interface Clock {
  Time time(OpenStep step);

  default void endSample() {}

  /** The barrier plus the busiest core. Without steps, the core that is busiest over the sample. */
  static Clock of(Tariff tariff) {
    boolean serial = tariff.chip().prices().clocking().serial();
    if (tariff.mode() != Mode.EVENT) {
      return step -> busiest(step.sending, step.receiving, serial, tariff.barrier());
    }
    return new Clock() {
      private final double[] sending = new double[tariff.cores()];
      private final double[] receiving = new double[tariff.cores()];
      private Time before = Time.NONE;

      @Override
      public Time time(OpenStep step) {
        for (int core = 0; core < sending.length; core++) {
          sending[core] += step.sending[core];
          receiving[core] += step.receiving[core];
        }
        Time now = busiest(sending, receiving, serial, 0);
        double added = Math.max(0, now.total() - before.total());
        double neurons = added == 0 ? 0 : added * now.neurons() / now.total();
        before = now;
        return new Time(neurons, added - neurons, 0, 0);
      }

      @Override
      public void endSample() {
        Arrays.fill(sending, 0);
        Arrays.fill(receiving, 0);
        before = Time.NONE;
      }
    };
  }

  private static Time busiest(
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
        ? new Time(sender, receiver, 0, barrier)
        : sender >= receiver ? new Time(sender, 0, 0, barrier) : new Time(0, receiver, 0, barrier);
  }
}
