package spikejoule.cost;

import java.util.List;
import spikejoule.cost.Wiring.Delivery;
import spikejoule.cost.Wiring.Route;

/** The messages of every route in flat arrays, for the clocks' inner loops. Immutable. */
final class MessageTable {
  /** A route's messages end at the next route's first. */
  final int[] first;

  /** The target, by its position among the cores in use. */
  final int[] receiver;

  /** The time that the target spends on the message and its synapses. */
  final double[] service;

  MessageTable(CostModel costModel) {
    List<Route> routes = costModel.wiring().routes();

    first = new int[routes.size() + 1];
    receiver = new int[routes.stream().mapToInt(route -> route.deliveries().size()).sum()];
    service = new double[receiver.length];
    int count = 0;
    for (int r = 0; r < routes.size(); r++) {
      Route route = routes.get(r);
      for (int d = 0; d < route.deliveries().size(); d++) {
        Delivery delivery = route.deliveries().get(d);
        if (route.opensMessage(d)) {
          receiver[count++] = costModel.place(delivery.core());
        }
        service[count - 1] += costModel.receiving(route, d);
      }
      first[r + 1] = count;
    }
  }
}
