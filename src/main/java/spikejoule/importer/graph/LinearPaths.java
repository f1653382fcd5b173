package spikejoule.importer.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import spikejoule.network.Bias;
import spikejoule.network.Folding;
import spikejoule.network.LinearMaps;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * Finds each path of linear nodes from a neuron or Input node to a node, and folds it into a map.
 */
final class LinearPaths {
  /** One way from a neuron or Input node to the end node, with the maps on it folded into one. */
  record Route(Node source, List<String> through, Synapses synapses, boolean gate) {}

  private final ShapedGraph graph;
  private final Map<Node, Bias> biases = new HashMap<>();

  /** By size, the map of the edges that change nothing, as most do. */
  private final Map<Integer, Synapses> identities = new HashMap<>();

  private int walked;

  LinearPaths(ShapedGraph graph) {
    this.graph = graph;
  }

  static boolean isSource(Node node) {
    return node.type.isNeuron() || node.type == NodeType.INPUT;
  }

  /** Every route to the input of {@code end}. */
  List<Route> into(Node end) {
    Shape shape = graph.get(end).input();
    List<Route> routes = new ArrayList<>();
    walk(end, reshape(shape, shape), end, new ArrayDeque<>(), routes);
    return routes;
  }

  /** {@code onwards} maps the input of {@code node} to the end, through {@code path}. */
  private void walk(Node node, Synapses onwards, Node last, Deque<Node> path, List<Route> routes) {
    Shape end = graph.get(last).input();
    for (Node from : node.inputs) {
      Limit.PATHS.check(++walked);
      Synapses fromOutput = Folding.fold(edge(from, node), onwards, end);
      if (isSource(from)) {
        List<String> names =
            path.stream().filter(n -> graph.map(n) != null).map(n -> n.name).toList();
        routes.add(
            new Route(
                from, names, fromOutput, last.isGate(path.isEmpty() ? from : path.getLast())));
      } else if (path.contains(from)) {
        throw new BadInputException(from + " lies on a cycle that has no neuron in it");
      } else {
        path.push(from);
        Limit.CHAIN.check(path.size());
        Synapses map = graph.map(from);
        walk(
            from,
            map == null ? fromOutput : Folding.fold(map, fromOutput, end),
            last,
            path,
            routes);
        path.pop();
      }
    }
  }

  private Synapses edge(Node from, Node to) {
    return reshape(graph.get(from).output(), graph.get(to).input());
  }

  private Synapses reshape(Shape from, Shape to) {
    return from.isNumberedAs(to)
        ? identities.computeIfAbsent(from.size(), size -> LinearMaps.reshape(from, to))
        : LinearMaps.reshape(from, to);
  }

  /** The constant input of {@code end}. Call it after {@link #into}, which refuses bad cycles. */
  Bias biasInto(Node end) {
    Bias sum = biases.get(end);
    if (sum == null) {
      sum = Bias.NONE;
      for (Node from : end.inputs) {
        if (!isSource(from)) {
          Bias before = biasInto(from);
          Synapses map = graph.map(from);
          Bias after = (map == null ? before : before.through(map)).plus(graph.bias(from));
          if (end.isGate(from) && !after.isNone()) {
            throw new BadInputException("its gate cannot take a bias");
          }
          sum = after.isNone() ? sum : sum.plus(after.through(edge(from, end)));
        }
      }
      biases.put(end, sum);
    }
    return sum;
  }
}
