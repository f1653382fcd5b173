package spikejoule.importer.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import spikejoule.io.Yaml;
import spikejoule.network.Scoring;

/**
 * Recognises two network files that differ only in how their last node, an Output, is scored. The
 * Python package writes such a pair: it finds a module's scoring by checking the first file.
 */
public final class Rescoring {
  private static final List<String> FIELDS = List.of(OutputNodes.READOUT, OutputNodes.CLASSES);

  private Rescoring() {}

  /** Returns the second file's scoring of so many outputs, or nothing if more differs. */
  public static Optional<Scoring> between(Yaml first, Yaml second, int outputs) {
    Yaml output = lastNode(second);
    if (!output.get("type").text().equals(NodeType.OUTPUT.word)
        || !content(first, lastNode(first)).equals(content(second, output))) {
      return Optional.empty();
    }
    output.only("name", "type", "from", OutputNodes.READOUT, OutputNodes.CLASSES);
    Map<String, Tensor> tensors = new HashMap<>();
    Map<String, String> texts = new HashMap<>();
    output
        .find(OutputNodes.CLASSES)
        .ifPresent(value -> tensors.put(OutputNodes.CLASSES, Tensor.scalar(value.number())));
    output.find(OutputNodes.READOUT).ifPresent(word -> texts.put(OutputNodes.READOUT, word.text()));
    Node node = new Node(output.get("name").text(), NodeType.OUTPUT, null, tensors, texts);
    return Optional.of(OutputNodes.scoring(node, outputs));
  }

  private static Yaml lastNode(Yaml root) {
    List<Yaml> nodes = root.get("nodes").items();
    if (nodes.isEmpty()) {
      throw root.fault("it has no nodes");
    }
    return nodes.get(nodes.size() - 1);
  }

  /** A value as texts, lists and entries that can be compared, without the output's scoring. */
  private static Object content(Yaml value, Yaml output) {
    if (value.isScalar()) {
      return value.text();
    } else if (value.isList()) {
      return value.items().stream().map(item -> content(item, output)).toList();
    }
    List<Object> entries = new ArrayList<>();
    for (Yaml.Entry entry : value.entries()) {
      if (!value.equals(output) || !FIELDS.contains(entry.key())) {
        entries.add(Map.entry(entry.key(), content(entry.value(), output)));
      }
    }
    return entries;
  }
}
