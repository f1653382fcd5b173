package spikejoule.importer.graph;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import spikejoule.importer.graph.LinearPaths.Route;
import spikejoule.network.Bias;
import spikejoule.network.Folding;
import spikejoule.network.Population;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.neuron.LeakyModel;
import spikejoule.neuron.NeuronModel;
import spikejoule.support.BadInputException;

/**
 * Wires a max pool, and refuses one whose input is not plain spikes, because an OR is the maximum
 * only of zeros and ones. What the file cannot show, such as the input's values, cores check.
 */
final class MaxPoolNode {
  private static final String RULE = "it takes spikes of 0 or 1, but ";

  private MaxPoolNode() {}

  /** The routes into the pool's neurons: those into the node, and on through its windows. */
  static List<Route> routes(Node node, ShapedGraph graph, LinearPaths paths) {
    List<Route> routes = paths.into(node);
    checkWiring(routes, paths.biasInto(node));
    Synapses windows = requireNonNull(graph.map(node));
    Shape shape = graph.get(node).output();
    return routes.stream()
        .map(
            route ->
                new Route(
                    route.source(),
                    route.through(),
                    Folding.fold(route.synapses(), windows, shape),
                    false))
        .toList();
  }

  private static void checkWiring(List<Route> routes, Bias bias) {
    if (!bias.isNone()) {
      throw new BadInputException(RULE + "a bias is added to its input");
    }
    BitSet reached = new BitSet();
    for (Route route : routes) {
      String source = route.source().name;
      if (route.source().text(Node.DRIVES).filter("bias"::equals).isPresent()) {
        throw new BadInputException(RULE + "'" + source + "' drives biases");
      }
      for (int neuron = 0; neuron < route.synapses().sources(); neuron++) {
        route
            .synapses()
            .forEach(
                neuron,
                (target, weight, delay) -> {
                  if (weight != 1) {
                    throw new BadInputException(
                        RULE + "those of '" + source + "' are weighted by " + route.through());
                  } else if (reached.get(target)) {
                    throw new BadInputException(
                        RULE + "its input is a sum, of which '" + source + "' is a part");
                  }
                  reached.set(target);
                });
      }
    }
  }

  static void checkSource(Population source) {
    NeuronModel model = source.model();
    if (model.output() != NeuronModel.Output.SPIKES) {
      throw new BadInputException(RULE + "layer '" + source.name() + "' sends graded values");
    } else if (model instanceof LeakyModel leaky && leaky.rule().multiSpike()) {
      throw new BadInputException(
          RULE + "layer '" + source.name() + "' may send several in a step");
    }
  }
}
