package spikejoule.importer.nir;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.importer.Model;
import spikejoule.importer.ModelOptions;
import spikejoule.importer.nir.Paths.Route;
import spikejoule.network.Bias;
import spikejoule.network.Folding;
import spikejoule.network.LinearMaps;
import spikejoule.network.Network;
import spikejoule.network.Ordering;
import spikejoule.network.Population;
import spikejoule.network.Projection;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.network.Timing;
import spikejoule.network.WeightLayer;
import spikejoule.neuron.NeuronModel;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** Makes a network of a NIR graph: neuron nodes become populations, and all between them folds. */
public final class NirImporter {
  private final List<Node> nodes;
  private final ShapedGraph graph;
  private final Paths paths;
  private final NeuronNodes neurons;
  private final List<Node> inputs;
  private final Shape input;

  /** The nodes that become populations, with the routes into each. */
  private final Map<Node, List<Route>> layers = new LinkedHashMap<>();

  private final Map<Node, Integer> numbers = new HashMap<>();

  private NirImporter(List<Node> nodes, NeuronNodes neurons) {
    this.nodes = nodes;
    this.neurons = neurons;
    graph = new ShapedGraph(nodes, neurons.dt(), neurons.warnings());
    paths = new Paths(graph);
    inputs = graph.ofType(NodeType.INPUT);
    input =
        inputs.size() == 1
            ? graph.get(inputs.get(0)).output()
            : Shape.of(inputs.stream().mapToInt(node -> graph.get(node).output().size()).sum());
    for (List<Node> ports : List.of(inputs, graph.ofType(NodeType.OUTPUT))) {
      if (ports.size() > 1) {
        neurons
            .warnings()
            .accept(
                "the graph's "
                    + ports.get(0).type.word
                    + " nodes are joined, flat, in the order "
                    + ports.stream().map(node -> node.name).toList());
      }
    }
  }

  public static Model read(Path file, ModelOptions options) {
    List<Node> nodes = NirFile.read(file);
    Set<String> warnings = new LinkedHashSet<>();
    StepLength step = StepLength.resolve(nodes, options);
    if (step.guessed()) {
      warnings.add(
          "the file does not state its step length; dt = "
              + Words.number(step.dt())
              + " is "
              + step.reason()
              + ". Set --dt or --like");
    }
    NeuronNodes neurons = new NeuronNodes(step.dt(), options.rule(), options.like(), warnings::add);
    Timing timing = Objects.requireNonNullElse(options.timing(), Timing.TRAINED);
    Network network = new NirImporter(nodes, neurons).network(timing);
    return new Model(
        network,
        null,
        Assumptions.settings(options, step),
        Assumptions.unsaid(options, step, nodes),
        List.copyOf(warnings));
  }

  private Network network(Timing timing) {
    List<Node> readOuts = graph.ofType(NodeType.OUTPUT).stream().map(NirImporter::readOut).toList();
    for (Node node : nodes) {
      if (node.type.isNeuron() || readOuts.contains(node)) {
        layers.put(node, BadInputException.within(node, () -> paths.into(node)));
      }
    }
    List<Node> ordered = order();
    List<Projection> projections = new ArrayList<>();
    for (Node layer : ordered) {
      requireNonNull(layers.get(layer))
          .forEach(route -> projections.add(projection(route, number(layer))));
    }
    List<Population> populations = new ArrayList<>();
    for (Node layer : ordered) {
      boolean feeds = projections.stream().anyMatch(p -> p.source() == number(layer));
      populations.add(BadInputException.within(layer, () -> population(layer, feeds)));
    }
    List<Integer> outputs = readOuts.stream().map(this::number).toList();
    return new Network(
        input, populations, projections, outputs, timing, weightLayers(), parameterBytes());
  }

  /** The neuron node that an Output shows, or the Output itself if it shows a weighted sum. */
  private static Node readOut(Node output) {
    Node node = output;
    while (node.inputs.size() == 1
        && (node.equals(output) || node.type.role == NodeType.Role.RESHAPE)) {
      node = node.inputs.get(0);
    }
    return node.type.isNeuron() ? node : output;
  }

  private List<Node> order() {
    List<Node> declared = List.copyOf(layers.keySet());
    List<Set<Integer>> successors =
        Stream.<Set<Integer>>generate(TreeSet::new).limit(declared.size()).toList();
    Set<Integer> fed = new TreeSet<>();
    for (int target = 0; target < declared.size(); target++) {
      for (Route route : requireNonNull(layers.get(declared.get(target)))) {
        int source = declared.indexOf(route.source());
        (source < 0 ? fed : successors.get(source)).add(target);
      }
    }
    List<Node> ordered =
        IntStream.of(Ordering.of(successors, fed)).mapToObj(declared::get).toList();
    ordered.forEach(node -> numbers.put(node, numbers.size()));
    return ordered;
  }

  private int number(Node node) {
    return numbers.getOrDefault(node, Network.INPUT);
  }

  private Population population(Node node, boolean feedsOthers) {
    Shape shape = graph.get(node).input();
    Bias bias = paths.biasInto(node);
    NeuronModel model =
        node.type.isNeuron()
            ? neurons.model(node, shape, bias, feedsOthers)
            : NeuronNodes.passThrough(shape.size(), bias);
    return new Population(node.name, shape, model);
  }

  private Projection projection(Route route, int target) {
    Synapses synapses = route.synapses();
    int port = inputs.indexOf(route.source());
    if (port >= 0 && inputs.size() > 1) {
      int offset = inputs.stream().limit(port).mapToInt(n -> graph.get(n).output().size()).sum();
      Shape own = graph.get(route.source()).output();
      IntUnaryOperator pick =
          i -> i >= offset && i < offset + own.size() ? own.neuron(i - offset) : -1;
      synapses =
          Folding.fold(
              LinearMaps.selection(input.size(), own.size(), pick),
              synapses,
              Shape.of(synapses.targets()));
    }
    return new Projection(
        String.join(" > ", route.through()), number(route.source()), target, synapses);
  }

  private List<WeightLayer> weightLayers() {
    List<WeightLayer> weightLayers = new ArrayList<>();
    for (Node node : nodes) {
      Synapses map = graph.get(node).map();
      OptionalInt fed =
          node.type.role == NodeType.Role.WEIGHTS ? firstLayerFed(node) : OptionalInt.empty();
      if (map != null && fed.isPresent()) {
        List<Projection> feeds =
            paths.into(node).stream().map(route -> projection(route, fed.getAsInt())).toList();
        Tensor weight = node.get("weight");
        long zeros = weight.values().filter(value -> value == 0).count();
        weightLayers.add(new WeightLayer(map, feeds, paths.biasInto(node), weight.size(), zeros));
      }
    }
    return weightLayers;
  }

  private OptionalInt firstLayerFed(Node weights) {
    return layers.entrySet().stream()
        .filter(
            layer ->
                layer.getValue().stream().anyMatch(route -> route.through().contains(weights.name)))
        .mapToInt(layer -> number(layer.getKey()))
        .min();
  }

  private long parameterBytes() {
    return nodes.stream()
        .flatMap(
            node ->
                node.type.isNeuron()
                    ? node.tensors().stream()
                    : Stream.of("weight", "bias", "scale", "delay")
                        .flatMap(field -> node.find(field).stream()))
        .mapToLong(Tensor::bytes)
        .sum();
  }
}
