package spikejoule.importer.graph;

import java.util.List;
import java.util.Optional;
import spikejoule.network.Bias;
import spikejoule.network.Shape;
import spikejoule.neuron.NeuronModel;
import spikejoule.neuron.RecordedModel;
import spikejoule.support.BadInputException;

/** Reads the fields of a Recorded node. */
final class RecordedNodes {
  static final List<String> TEXTS = List.of("reason", "graded", "silent");

  private RecordedNodes() {}

  static Optional<Shape> statedShape(Node node) {
    return node.find("shape").map(axes -> Shape.of(node.perAxis("shape", axes.size(), 1)));
  }

  /** The node with the shape that it states, or else with the one that reaches it. */
  static LinearNode shaped(Node node, Shape input) {
    Shape shape = statedShape(node).orElse(input);
    if (shape.size() != input.size()) {
      throw new BadInputException(
          "'shape' is " + shape + ", but the shape " + input + " reaches it");
    }
    return new LinearNode(shape, shape, 0, () -> new LinearNode.AffineMap(null, Bias.NONE));
  }

  static RecordedModel model(Node node) {
    Tensor states = node.find("states").orElse(Tensor.scalar(1));
    if (states.size() != 1 || (states.at(0) != 1 && states.at(0) != 2)) {
      throw new BadInputException("'states' must be 1 or 2");
    }
    NeuronModel.Output sent =
        flag(node, "graded") ? NeuronModel.Output.VOLTAGE : NeuronModel.Output.SPIKES;
    return new RecordedModel(
        node.text("reason").orElse("its file gives no reason"),
        flag(node, "silent") ? NeuronModel.Output.NOTHING : sent,
        (int) states.at(0));
  }

  private static boolean flag(Node node, String field) {
    String text = node.text(field).orElse("false");
    if (!text.matches("(?i)true|false")) {
      throw new BadInputException("'" + field + "' must be true or false, and is '" + text + "'");
    }
    return Boolean.parseBoolean(text);
  }
}
