package spikejoule.importer.graph;

import java.util.List;
import spikejoule.network.Scoring;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** Reads how an Output node says that it is scored. */
final class OutputNodes {
  static final String READOUT = "readout";
  static final String CLASSES = "classes";

  private OutputNodes() {}

  static Scoring scoring(ShapedGraph graph) {
    List<Node> outputs = graph.ofType(NodeType.OUTPUT);
    for (Node node : outputs) {
      if (node.text(READOUT).isEmpty() && node.find(CLASSES).isEmpty()) {
        continue;
      } else if (outputs.size() > 1) {
        throw new BadInputException(
            node + ": 'readout' and 'classes' need a graph with one Output node");
      }
      return BadInputException.within(node, () -> scoring(node, graph.get(node).input().size()));
    }
    return Scoring.UNSAID;
  }

  static Scoring scoring(Node node, int size) {
    int classes = node.perAxis(CLASSES, 1, 0)[0];
    if (node.find(CLASSES).isPresent() && (classes < 1 || size % classes != 0)) {
      throw new BadInputException(
          "'classes' must divide its "
              + Words.count(size, "output")
              + " into equal groups, and is "
              + classes);
    }
    return new Scoring(
        node.text(READOUT)
            .map(word -> Words.choose(Scoring.Reduction.class, "'readout'", word))
            .orElse(null),
        classes);
  }
}
