package spikejoule.cost;

import java.util.List;
import spikejoule.cost.Wiring.Route;

/** The messages of every route in flat arrays, for the inner loops that time a step. Immutable. */
final class MessageTable {
  /** Route r's messages are those from {@code first[r]} up to {@code first[r + 1]}. */
  final int[] first;

  /** Each message's receiving core, by its index among the cores in use. */
  final int[] receiver;

  /** The time that the receiver spends on each message and its synapses. */
  final double[] service;

  /**
   * For each message, where the messages to the cores that follow its own without a gap end in its
   * route.
   */
  private final int[] consecutiveEnd;

  MessageTable(CostModel costModel) {
    List<Route> routes = costModel.wiring().routes();
    first = new int[routes.size() + 1];
    receiver = new int[routes.stream().mapToInt(route -> route.deliveries().size()).sum()];
    service = new double[receiver.length];
    consecutiveEnd = new int[receiver.length];
    int count = 0;
    for (int r = 0; r < routes.size(); r++) {
      Route route = routes.get(r);
      for (int d = 0; d < route.deliveries().size(); d++) {
        if (route.opensMessage(d)) {
          receiver[count++] = costModel.coreIndex(route.deliveries().get(d).core());
        }
        service[count - 1] += costModel.receiving(route, d);
      }
      first[r + 1] = count;
      for (int m = count - 1; m >= first[r]; m--) {
        consecutiveEnd[m] =
            m + 1 < count && receiver[m + 1] == receiver[m] + 1 ? consecutiveEnd[m + 1] : m + 1;
      }
    }
  }

  /** Adds the time that some spikes along a route take at each receiver. */
  void receive(int route, double spikes, double[] receiving) {
    for (int m = first[route], last = first[route + 1]; m != last; ) {
      for (int core = receiver[m], end = consecutiveEnd[m]; m != end; m++) {
        receiving[core++] += spikes * service[m];
      }
    }
  }
}
