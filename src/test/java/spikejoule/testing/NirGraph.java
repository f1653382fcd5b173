package spikejoule.testing;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A NIR graph to write to a file. A node is its datasets by name, or another graph. */
public final class NirGraph {
  public final Map<String, Map<String, Object>> nodes = new LinkedHashMap<>();
  public final List<String[]> edges = new ArrayList<>();
  private final Map<String, NirGraph> subgraphs = new LinkedHashMap<>();

  /** A graph whose Input is called "in". */
  public static NirGraph withInput(int... shape) {
    return new NirGraph().node("in", "Input", "shape", shape);
  }

  /** {@code fields} are names and values in turn. */
  public NirGraph node(String name, String type, Object... fields) {
    Map<String, Object> datasets = new LinkedHashMap<>(Map.of("type", type));
    for (int i = 0; i < fields.length; i += 2) {
      datasets.put((String) fields[i], fields[i + 1]);
    }
    nodes.put(name, datasets);
    return this;
  }

  /** Adds a node that the last one feeds. */
  public NirGraph then(String name, String type, Object... fields) {
    String last = List.copyOf(nodes.keySet()).get(nodes.size() - 1);
    return node(name, type, fields).edge(last, name);
  }

  /** Ends the chain with an Output called "out". */
  public NirGraph output() {
    return then("out", "Output");
  }

  public NirGraph subgraph(String name, NirGraph inner) {
    subgraphs.put(name, inner);
    return this;
  }

  public NirGraph edge(String from, String to) {
    edges.add(new String[] {from, to});
    return this;
  }

  public Path write(Path file) {
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      hdf.putDataset("version", "1.0.6");
      write(hdf.putGroup("node"));
    }
    return file;
  }

  private void write(WritableGroup group) {
    group.putDataset("type", "NIRGraph");
    group.putDataset("edges", edges.toArray(String[][]::new));
    WritableGroup members = group.putGroup("nodes");
    nodes.forEach((name, datasets) -> datasets.forEach(members.putGroup(name)::putDataset));
    subgraphs.forEach((name, inner) -> inner.write(members.putGroup(name)));
  }
}
