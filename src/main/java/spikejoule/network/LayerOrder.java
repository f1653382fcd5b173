package spikejoule.network;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;

/** Orders the layers of a graph from input to output, and so decides which edges are feedback. */
public final class LayerOrder {
  private LayerOrder() {}

  /**
   * An edge is feedback if a depth-first walk from the input finds that it closes a cycle. The
   * layers are then sorted by their longest path without such edges. Ties keep the given order.
   *
   * @param successors the layers that each layer feeds, in ascending order
   * @param fed the layers that the input feeds
   * @return the layers in their new order
   */
  public static int[] of(List<? extends Collection<Integer>> successors, Collection<Integer> fed) {
    int size = successors.size();
    Set<Integer> sourceless = new TreeSet<>(IntStream.range(0, size).boxed().toList());
    successors.forEach(targets -> targets.forEach(sourceless::remove));
    List<Integer> roots = new ArrayList<>(fed);
    roots.addAll(sourceless);
    IntStream.range(0, size).forEach(roots::add);

    int[] finished = finishingOrder(successors, roots);
    int[] depth = new int[size];
    boolean[] done = new boolean[size];
    for (int i = size - 1; i >= 0; i--) {
      int layer = finished[i];
      done[layer] = true;
      for (int next : successors.get(layer)) {
        if (!done[next]) {
          depth[next] = Math.max(depth[next], depth[layer] + 1);
        }
      }
    }
    return IntStream.range(0, size)
        .boxed()
        .sorted(Comparator.comparingInt(layer -> depth[layer]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static int[] finishingOrder(
      List<? extends Collection<Integer>> successors, List<Integer> roots) {
    record Visit(int layer, Iterator<Integer> rest) {}
    IntArrayList finished = new IntArrayList();
    BitSet seen = new BitSet();
    Deque<Visit> path = new ArrayDeque<>(List.of(new Visit(-1, roots.iterator())));
    while (path.size() > 1 || path.getFirst().rest().hasNext()) {
      Visit visit = path.getFirst();
      if (visit.rest().hasNext()) {
        int next = visit.rest().next();
        if (!seen.get(next)) {
          seen.set(next);
          path.push(new Visit(next, successors.get(next).iterator()));
        }
      } else {
        finished.addInt(path.pop().layer());
      }
    }
    return finished.toIntArray();
  }
}
