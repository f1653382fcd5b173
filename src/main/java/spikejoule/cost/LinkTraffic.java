package spikejoule.cost;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongCounterMap;
import spikejoule.chip.Mesh;

/** Counts the messages that crossed each link between two tiles. */
public final class LinkTraffic {
  private LinkTraffic() {}

  /** A link in one direction. */
  public record Link(int fromX, int fromY, int toX, int toY) {}

  /** Returns the count of each link in use, ordered by the tile that the link enters. */
  public static Map<Link, Long> of(CostModel costModel, EventCounts counts) {
    Mesh mesh = costModel.chip().mesh();
    Long2LongCounterMap pairs = new Long2LongCounterMap(0);
    for (int r = 0; r < counts.routeSpikes.length; r++) {
      if (counts.routeSpikes[r] > 0) {
        addMessages(mesh, costModel.wiring().routes().get(r), counts.routeSpikes[r], pairs);
      }
    }
    long[] loads =
        new long[MeshPaths.linksUpTo(mesh, IntStream.of(costModel.cores).max().orElse(0))];
    pairs.forEach(
        (pair, messages) ->
            MeshPaths.walk(
                mesh,
                (int) (pair >>> 32) * mesh.coresPerTile(),
                (int) pair * mesh.coresPerTile(),
                link -> loads[link] += messages));
    Map<Link, Long> links = new LinkedHashMap<>();
    for (int link = 0; link < loads.length; link++) {
      if (loads[link] > 0) {
        links.put(MeshPaths.link(mesh, link), loads[link]);
      }
    }
    return links;
  }

  /** Adds the messages of a route's spikes to the count of each pair of tiles. */
  private static void addMessages(
      Mesh mesh, Wiring.Route route, long spikes, Long2LongCounterMap pairs) {
    long source = mesh.tile(route.origin());
    for (int d = 0; d < route.deliveries().size(); d++) {
      if (route.opensMessage(d)) {
        pairs.addAndGet(source << 32 | mesh.tile(route.deliveries().get(d).core()), spikes);
      }
    }
  }
}
