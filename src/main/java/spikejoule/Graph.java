package spikejoule;

import java.util.List;
import java.util.Map;
import spikejoule.importer.graph.GraphBuilder;
import spikejoule.neuron.NeuronType;

/**
 * A network built in code, with the node types and fields of docs/network-files.md. Public API.
 *
 * <p>A field's value is a text, a number, or an array of numbers with any number of axes. A node is
 * fed by the one before it unless {@link #node(String, String, List, Map)} says otherwise. With no
 * Output node, the last layer of neurons is the output. Time is in steps unless the simulation sets
 * {@code dt}. Not thread-safe.
 */
public final class Graph {
  private final GraphBuilder builder;

  /** Starts a graph whose input, a node named "input", has this shape. */
  public Graph(int... inputShape) {
    builder = GraphBuilder.withInput(inputShape);
  }

  /** Lets the nodes that follow use a neuron model of your own, by its name. */
  public Graph register(NeuronType type) {
    builder.register(type);
    return this;
  }

  public Graph node(String name, String type, Map<String, ?> fields) {
    builder.add(name, type, null, fields);
    return this;
  }

  /** Adds a node that sums the nodes in {@code from}. One that is added later closes a cycle. */
  public Graph node(String name, String type, List<String> from, Map<String, ?> fields) {
    builder.add(name, type, from, fields);
    return this;
  }

  GraphBuilder builder() {
    return builder;
  }
}
