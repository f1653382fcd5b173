package spikejoule.cost;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.Long2LongHashMap;
import spikejoule.chip.Mesh;

/**
 * The path of each message through the mesh, along x and then y. A path of h hops has h + 1 links:
 * its source's own, and the incoming one of each tile that it enters. Immutable.
 */
final class MeshPaths {
  private static final int DIRECTIONS = 4;

  /** Per message, the path that it shares with the others between the same two cores. */
  final int[] pathOf;

  /** Path p's links are those from {@code first[p]} up to {@code first[p + 1]}. */
  final int[] first;

  final int[] links;

  /** Per path, the time of its hops on an empty mesh. */
  final double[] seconds;

  /** Per path of h hops, the load that a message puts on each of its links: 1 / (h + 2). */
  final double[] shares;

  final int linkCount;

  MeshPaths(CostModel costModel, MessageTable messages) {
    Mesh mesh = costModel.chip().mesh();
    int[] cores = costModel.cores;
    List<Wiring.Route> routes = costModel.wiring().routes();
    Long2LongHashMap known = new Long2LongHashMap(-1);
    IntArrayList starts = new IntArrayList();
    IntArrayList all = new IntArrayList();
    DoubleStream.Builder times = DoubleStream.builder();
    // The sources' own links come first: one for each core, then the input's.
    int ownLinks = cores.length + 1;
    pathOf = new int[messages.receiver.length];
    for (int r = 0; r < routes.size(); r++) {
      Wiring.Route route = routes.get(r);
      int sender =
          route.sourceCore() == Wiring.OUTSIDE
              ? cores.length
              : costModel.coreIndex(route.sourceCore());
      for (int m = messages.first[r]; m < messages.first[r + 1]; m++) {
        long pair = (long) sender << 32 | messages.receiver[m];
        if (!known.containsKey(pair)) {
          known.put(pair, starts.size());
          starts.addInt(all.size());
          all.addInt(sender);
          int target = cores[messages.receiver[m]];
          walk(mesh, route.origin(), target, link -> all.addInt(ownLinks + link));
          times.add(costModel.hops(route.origin(), target).seconds());
        }
        pathOf[m] = (int) known.get(pair);
      }
    }
    starts.addInt(all.size());
    first = starts.toIntArray();
    links = all.toIntArray();
    seconds = times.build().toArray();
    shares = new double[seconds.length];
    Arrays.setAll(shares, path -> 1.0 / (first[path + 1] - first[path] + 1));
    linkCount = IntStream.of(links).max().orElse(0) + 1;
  }

  /** How many numbers {@link #walk} may give to links between the cores up to this one. */
  static int linksUpTo(Mesh mesh, int core) {
    return (mesh.x(core) + 1) * mesh.height() * DIRECTIONS;
  }

  /** The link that {@link #walk} gave this number. */
  static LinkTraffic.Link link(Mesh mesh, int number) {
    int direction = number % DIRECTIONS;
    int x = number / DIRECTIONS / mesh.height();
    int y = number / DIRECTIONS % mesh.height();
    int step = 2 * (direction % 2) - 1;
    return new LinkTraffic.Link(direction < 2 ? x - step : x, direction < 2 ? y : y - step, x, y);
  }

  static void walk(Mesh mesh, int source, int target, IntConsumer links) {
    int x = mesh.x(source);
    int y = mesh.y(source);
    int targetX = mesh.x(target);
    int targetY = mesh.y(target);
    while (x != targetX || y != targetY) {
      int dx = Integer.signum(targetX - x);
      int dy = dx == 0 ? Integer.signum(targetY - y) : 0;
      x += dx;
      y += dy;
      int direction = dx != 0 ? (dx + 1) / 2 : 2 + (dy + 1) / 2;
      links.accept((x * mesh.height() + y) * DIRECTIONS + direction);
    }
  }
}
