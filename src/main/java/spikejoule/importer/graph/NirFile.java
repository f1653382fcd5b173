package spikejoule.importer.graph;

import io.jhdf.api.Group;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import spikejoule.importer.ModelOptions;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/** Reads a NIR file of any release into one flat graph, with its subgraphs spliced in. */
final class NirFile {
  private static final String GRAPH = "NIRGraph";

  /** Where an edge enters and leaves a node. For a subgraph these are its Inputs and Outputs. */
  private record Ports(List<Node> in, List<Node> out) {}

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private int groups;

  private NirFile() {}

  static NodeGraph read(Group root) {
    NirFile graph = new NirFile();
    graph.graph(root, "", 0, new HashMap<>());
    return new NodeGraph(
        graph.nodes.values(), List.of(), ModelOptions.NONE, null, List.of(), List.of(), true);
  }

  /** {@code outer} learns the ports by their full names, by which an outer edge may pick one. */
  private Ports graph(Group group, String prefix, int depth, Map<String, Ports> outer) {
    Limit.NESTING.check(depth);
    String place =
        depth == 0 ? "the graph" : "subgraph '" + prefix.substring(0, prefix.length() - 1) + "'";
    Map<String, io.jhdf.api.Node> children = group.getChildren();
    List<String> missing =
        Stream.of("type", "nodes", "edges").filter(key -> !children.containsKey(key)).toList();
    if (!missing.isEmpty() || !(children.get("nodes") instanceof Group members)) {
      throw new BadInputException(
          place
              + " has no '"
              + String.join("' or '", missing.isEmpty() ? List.of("nodes") : missing)
              + "'; was the file only half written?");
    }
    Map<String, Ports> named = new TreeMap<>();
    Ports ports = new Ports(new ArrayList<>(), new ArrayList<>());
    for (io.jhdf.api.Node member : members) {
      Limit.GRAPH_NODES.check(++groups);
      String name = prefix + member.getName();
      if (!(member instanceof Group own) || Hdf5File.strings(own, "type").size() != 1) {
        throw new BadInputException("node '" + name + "' has no 'type'");
      }
      String word = Hdf5File.strings(own, "type").get(0);
      if (word.equals(GRAPH)) {
        named.put(name, graph(own, name + ".", depth + 1, named));
        continue;
      }
      NodeType type =
          BadInputException.within("node '" + name + "'", () -> NodeType.of(word, List.of()));
      boolean port = type.role == NodeType.Role.PORT;
      Node node = node(own, name, port && depth > 0 ? NodeType.JOINT : type);
      Ports self = new Ports(List.of(node), List.of(node));
      named.put(name, self);
      if (port) {
        (type == NodeType.INPUT ? ports.in() : ports.out()).add(node);
        outer.putIfAbsent(name, self);
      }
    }
    List<String> ends = Hdf5File.strings(group, "edges");
    if (ends.size() % 2 != 0) {
      throw new BadInputException(place + ": 'edges' must hold pairs of names");
    }
    for (int i = 0; i < ends.size(); i += 2) {
      String edge = place + ": edge '" + ends.get(i) + "' -> '" + ends.get(i + 1) + "'";
      Node from = end(edge, named, prefix, ends.get(i), Ports::out);
      Node to = end(edge, named, prefix, ends.get(i + 1), Ports::in);
      if (from.outputs.contains(to)) {
        throw new BadInputException(edge + " is given twice");
      }
      from.feed(to);
    }
    return ports;
  }

  private static Node end(
      String edge,
      Map<String, Ports> named,
      String prefix,
      String name,
      Function<Ports, List<Node>> side) {
    Ports ports = named.get(prefix + name);
    if (ports == null) {
      List<String> known = named.keySet().stream().map(n -> n.substring(prefix.length())).toList();
      throw new BadInputException(edge + ": " + Words.unknown("node", name, known));
    } else if (side.apply(ports).size() != 1) {
      throw new BadInputException(
          edge
              + ": subgraph '"
              + name
              + "' has "
              + side.apply(ports).size()
              + " ports on that side, and the edge must name one");
    }
    return side.apply(ports).get(0);
  }

  private Node node(Group group, String name, NodeType type) {
    Map<String, Tensor> tensors = new TreeMap<>();
    Map<String, String> texts = new TreeMap<>();
    for (String field : type.fields()) {
      Hdf5File.tensor(group, field).ifPresent(tensor -> tensors.put(field, tensor));
      if (!tensors.containsKey(field)) {
        Hdf5File.strings(group, field).forEach(word -> texts.put(field, word));
      }
    }
    Node node = new Node(name, type, null, tensors, texts);
    if (nodes.put(name, node) != null) {
      throw new BadInputException(
          "two nodes are named '" + name + "' once subgraphs are spliced in");
    }
    return node;
  }
}
