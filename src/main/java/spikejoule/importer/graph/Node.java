package spikejoule.importer.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.importer.ModelOptions;
import spikejoule.network.Shape;
import spikejoule.neuron.RegisteredModel;
import spikejoule.option.Option;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;

/**
 * One node of a model's graph, with its arrays, its text fields and its edges. Compared by
 * identity.
 */
final class Node {
  /** The field of an Input that says "bias" if it is written into its neurons' biases. */
  static final String DRIVES = "drives";

  final String name;
  final NodeType type;
  final @Nullable RegisteredModel model;
  final List<Node> inputs = new ArrayList<>();
  final List<Node> outputs = new ArrayList<>();
  private final Map<String, Tensor> tensors;
  private final Map<String, String> texts;

  Node(
      String name,
      NodeType type,
      @Nullable RegisteredModel model,
      Map<String, Tensor> tensors,
      Map<String, String> texts) {
    this.name = name;
    this.type = type;
    this.model = model;
    this.tensors = tensors;
    this.texts = texts;
  }

  Node unconnected() {
    return new Node(name, type, model, tensors, texts);
  }

  /**
   * Returns a node that stands for one neuron of this layer, if all of them have the same
   * parameters.
   */
  Optional<Node> commonNeuron(Shape shape) {
    Map<String, Tensor> common = new HashMap<>();
    for (Map.Entry<String, Tensor> field : tensors.entrySet()) {
      Tensor tensor = field.getValue();
      if ((tensor.size() != 1 && tensor.size() != shape.size()) || !tensor.isUniform()) {
        return Optional.empty();
      }
      common.put(field.getKey(), Tensor.scalar(tensor.at(0)));
    }
    return Optional.of(new Node(name, type, model, common, texts));
  }

  /** Adds an edge, and returns its target. */
  Node feed(Node target) {
    outputs.add(target);
    target.inputs.add(this);
    return target;
  }

  /** The name of its type. */
  String word() {
    return model == null ? type.word : model.name();
  }

  boolean isGate(Node source) {
    return source.name.equals(texts.get(GraphBuilder.GATE));
  }

  Map<String, String> texts() {
    return texts;
  }

  /** The firing rules that this layer states for itself. */
  ModelOptions rules() {
    Options rules = Options.NONE;
    for (Option<?> option : ModelOptions.GROUP.options()) {
      String text = texts.get(option.key());
      rules = text == null ? rules : rules.withText(option, text, option.key());
    }
    return new ModelOptions(rules);
  }

  Collection<Tensor> tensors() {
    return tensors.values();
  }

  /** A dataset that is present and not empty. */
  Optional<Tensor> find(String field) {
    return Optional.ofNullable(tensors.get(field)).filter(tensor -> tensor.size() > 0);
  }

  Optional<String> text(String field) {
    return Optional.ofNullable(texts.get(field));
  }

  Tensor get(String field) {
    return find(field)
        .orElseThrow(() -> new BadInputException("'" + field + "' is missing or holds no numbers"));
  }

  /** Like {@link #get}, and refuses a value that is NaN or too large for single precision. */
  Tensor finite(String field) {
    Tensor tensor = get(field);
    int i = tensor.firstInfinite();
    if (i >= 0) {
      throw new BadInputException("'" + field + "' holds " + tensor.at(i) + " at index " + i);
    }
    return tensor;
  }

  /** A value per neuron, which may be infinite. */
  double[] perNeuron(String field, Shape shape) {
    Tensor tensor = get(field);
    if (tensor.values().anyMatch(Double::isNaN)) {
      throw new BadInputException("'" + field + "' holds NaN");
    }
    return BadInputException.within("'" + field + "'", () -> tensor.broadcast(shape));
  }

  /** A finite value per neuron, where files from before the field existed imply {@code absent}. */
  double[] perNeuron(String field, Shape shape, double absent) {
    Tensor tensor = find(field).isPresent() ? finite(field) : Tensor.scalar(absent);
    return BadInputException.within("'" + field + "'", () -> tensor.broadcast(shape));
  }

  /** A whole number per axis, from a single number or a list. */
  int[] perAxis(String field, int axes, int absent) {
    double[] values = find(field).orElse(Tensor.scalar(absent)).values().toArray();
    if ((values.length != 1 && values.length != axes)
        || DoubleStream.of(values).anyMatch(v -> v != (int) v)) {
      throw new BadInputException(
          "'"
              + field
              + "' must be one whole number, or one per axis, and is "
              + Arrays.toString(values));
    }
    return IntStream.range(0, axes).map(axis -> (int) values[axis % values.length]).toArray();
  }

  /** How errors name it. */
  @Override
  public String toString() {
    return "node '" + name + "'" + (type == NodeType.JOINT ? "" : " (" + word() + ")");
  }
}
