package spikejoule.cost;

import java.util.stream.Stream;
import org.agrona.BitUtil;
import spikejoule.chip.Prices;
import spikejoule.cost.Wiring.Group;
import spikejoule.cost.Wiring.Routing;
import spikejoule.support.Packet;

/**
 * Counts a sample's events step by step, and times each of the chip's steps as the barrier plus the
 * work of the busiest sender or receiver.
 *
 * <p>Layers start late by different amounts, so one step of input adds to several of the chip's
 * steps. Those stay open in a small ring, and memory does not grow with the sample. Not
 * thread-safe.
 */
public final class Ledger {
  /** What a sample did, and how long the chip took. */
  public record Entry(Counts counts, double seconds) {}

  private final Tariff tariff;
  private final Wiring wiring;
  private final Messages messages;
  private final Group[] groups;
  private final int[] places;
  private final int cores;
  private final int latestStart;

  /** Per open step, each core's time as a sender and then each core's time as a receiver. */
  private final double[][] busy;

  private Counts counts;
  private long closed;
  private double seconds;

  public Ledger(Tariff tariff, Messages messages) {
    this.tariff = tariff;
    this.wiring = tariff.wiring();
    this.messages = messages;
    groups = wiring.groups().toArray(Group[]::new);
    places = Stream.of(groups).mapToInt(group -> tariff.place(group.core())).toArray();
    cores = tariff.cores();
    latestStart = wiring.latestStart();
    busy = new double[BitUtil.findNextPositivePowerOfTwo(latestStart + wiring.period())][2 * cores];
    counts = new Counts(wiring);
  }

  /** Enters the input of the current step, which is {@code step} in the packet. */
  public void input(Packet packet, int step) {
    counts.inputSpikes += send(packet, step, wiring.input(), open(0), -1);
  }

  /** Enters what a group did in the current step. */
  public void group(int g, Packet packet, int step, int updated) {
    Group group = groups[g];
    Prices.Soma soma = tariff.soma(g);
    double[] busy = open(group.start());
    long spikes = send(packet, step, group.routing(), busy, places[g]);
    counts.updates[g] += updated;
    counts.spikes[g] += spikes;
    busy[places[g]] +=
        group.neurons() * soma.visit().seconds()
            + updated * soma.update().seconds()
            + spikes * soma.spike().seconds();
  }

  private long send(Packet packet, int step, Routing routing, double[] busy, int sender) {
    int[] addresses = packet.addresses();
    int[] first = messages.first;
    long total = 0;
    long sent = 0;
    for (int word = packet.start(step), end = packet.start(step + 1); word < end; ) {
      int route = routing.route(addresses[word]);
      long spikes = 0;
      do { // Neighbouring neurons mostly share a route.
        spikes += packet.spikes(word++);
      } while (word < end && routing.route(addresses[word]) == route);
      total += spikes;
      counts.routeSpikes[route] += spikes;
      sent += spikes * (first[route + 1] - first[route]);
      for (int m = first[route]; m < first[route + 1]; m++) {
        busy[cores + messages.receiver[m]] += spikes * messages.service[m];
      }
    }
    if (sender >= 0) {
      busy[sender] += sent * tariff.chip().prices().messageOut().seconds();
    }
    counts.graded |= packet.graded() && total > 0;
    return total;
  }

  private double[] open(int start) {
    return busy[(int) (counts.steps * wiring.period() + start) & (busy.length - 1)];
  }

  public void endStep() {
    counts.steps++;
    closeUpTo(counts.steps * wiring.period());
  }

  /** Lets the late layers finish, and makes the ledger ready for the next sample. */
  public Entry endSample() {
    if (counts.steps > 0) {
      closeUpTo((counts.steps - 1) * wiring.period() + latestStart + 1);
    }
    Entry entry = new Entry(counts, seconds);
    counts = new Counts(wiring);
    closed = 0;
    seconds = 0;
    return entry;
  }

  private void closeUpTo(long end) {
    for (; closed < end; closed++) {
      double[] times = busy[(int) closed & (busy.length - 1)];
      double longest = 0;
      for (int i = 0; i < times.length; i++) {
        longest = times[i] > longest ? times[i] : longest;
        times[i] = 0;
      }
      seconds += tariff.barrier() + longest;
    }
  }
}
