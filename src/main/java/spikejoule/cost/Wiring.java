package spikejoule.cost;

import java.util.List;

/**
 * What a mapped network looks like to whoever counts its events: where the neurons are, and where
 * each one's spikes go. It holds no prices.
 *
 * @param routes every distinct route; most neurons share theirs with others
 * @param input the route of each input line
 * @param period the chip's steps to one step of input
 */
public record Wiring(
    int layers, List<Group> groups, List<Route> routes, Routing input, int period) {
  /** The source core of the input, which occupies none and enters at tile 0. */
  public static final int OUTSIDE = -1;

  /**
   * The neurons of one layer on one core.
   *
   * @param soma the unit whose prices they pay
   * @param start how many of the chip's steps the layer starts late
   */
  public record Group(int layer, int core, int neurons, String soma, int start, Routing routing) {}

  /** Where one spike goes, in ascending order of core. Each core gets one message. */
  public record Route(int sourceCore, List<Delivery> deliveries) {
    /** Whether a delivery is the first to its core, and so pays for the message. */
    public boolean opensMessage(int delivery) {
      return delivery == 0
          || deliveries.get(delivery - 1).core() != deliveries.get(delivery).core();
    }

    /** The core whose tile the messages leave from. */
    public int origin() {
      return Math.max(0, sourceCore);
    }
  }

  /** The synapses of one layer that a spike reaches on one core, and the unit that prices them. */
  public record Delivery(int core, int layer, String unit, int synapses) {}

  /** The route of each neuron of a layer. */
  public static final class Routing {
    private final int[] routeOf;

    public Routing(int[] routeOf) {
      this.routeOf = routeOf;
    }

    public int route(int neuron) {
      return routeOf[neuron];
    }
  }

  /** The cores in use, in ascending order. */
  public int[] cores() {
    return groups.stream().mapToInt(Group::core).distinct().sorted().toArray();
  }

  public int latestStart() {
    return groups.stream().mapToInt(Group::start).max().orElse(0);
  }
}
