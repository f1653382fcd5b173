package spikejoule.importer.graph;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import spikejoule.network.Bias;
import spikejoule.network.EdgeList;
import spikejoule.network.LinearMaps;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.support.BadInputException;

/** Builds the {@link LinearNode} of an Edges node, which lists its synapses one by one. */
final class EdgesNode {
  /** The bytes that an edge takes while it is listed, sorted and turned into a run. */
  private static final int EDGE_BYTES = 64;

  private EdgesNode() {}

  static LinearNode of(Node node, Shape input, double dt, Consumer<String> warnings) {
    Shape stated = Shape.of(node.perAxis("shape", node.get("shape").size(), 1));
    Shape output = isReshape(node, input, stated) ? input.reshapedAs(stated) : stated;
    boolean empty =
        node.find("source").isEmpty()
            && node.find("target").isEmpty()
            && node.find("weight").isEmpty();
    return new LinearNode(
        input,
        output,
        empty ? 0 : (long) EDGE_BYTES * node.finite("weight").size(),
        () ->
            new LinearNode.AffineMap(
                empty
                    ? LinearMaps.none(input.size(), output.size())
                    : synapses(node, input, output, Delays.perWeight(node, dt, warnings)),
                Bias.of(node.perNeuron("bias", output, 0))));
  }

  /** Whether there is an edge for each element, and none changes its index. */
  private static boolean isReshape(Node node, Shape input, Shape output) {
    Tensor sources = node.find("source").orElse(null);
    Tensor targets = node.find("target").orElse(null);
    int size = input.size();
    return sources != null
        && targets != null
        && IntStream.of(output.size(), sources.size(), targets.size()).allMatch(n -> n == size)
        && IntStream.range(0, size).allMatch(i -> sources.at(i) == targets.at(i));
  }

  private static Synapses synapses(Node node, Shape input, Shape output, int[] delays) {
    Tensor weight = node.get("weight");
    int[] sources = ends(node, "source", input);
    int[] targets = ends(node, "target", output);
    EdgeList list = new EdgeList(input.size(), output.size());
    for (int i = 0; i < sources.length; i++) {
      list.add(sources[i], targets[i], weight.at(i), delays[i]);
    }
    return list.build(Synapses.Kind.SPARSE).widened(false);
  }

  private static int[] ends(Node node, String field, Shape shape) {
    Tensor ends = node.get(field);
    if (ends.size() != node.get("weight").size()
        || ends.values().anyMatch(end -> end != (int) end || end < 0 || end >= shape.size())) {
      throw new BadInputException(
          "'%s' must hold an index from 0 to %s for each of the %s weights"
              .formatted(field, shape.size() - 1, node.get("weight").size()));
    }
    return ends.values().mapToInt(end -> shape.neuron((int) end)).toArray();
  }
}
