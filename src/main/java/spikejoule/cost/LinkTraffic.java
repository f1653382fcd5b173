package spikejoule.cost;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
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
      Wiring.Route route = costModel.wiring().routes().get(r);
      for (int d = 0; d < route.deliveries().size() && counts.routeSpikes[r] > 0; d++) {
        if (route.opensMessage(d)) {
          int target = mesh.tile(route.deliveries().get(d).core());
          pairs.addAndGet((long) mesh.tile(route.origin()) << 32 | target, counts.routeSpikes[r]);
        }
      }
    }
    Long2LongCounterMap loads = new Long2LongCounterMap(0);
    pairs.forEach(
        (pair, messages) ->
            MeshPaths.walk(
                mesh,
                (int) (pair >>> 32) * mesh.coresPerTile(),
                (int) pair * mesh.coresPerTile(),
                link -> loads.addAndGet(link, messages)));
    Map<Long, Long> sorted = new TreeMap<>();
    loads.forEach(sorted::put);
    Map<Link, Long> links = new LinkedHashMap<>();
    sorted.forEach((link, messages) -> links.put(MeshPaths.link(mesh, link.intValue()), messages));
    return links;
  }
}
