package spikejoule.importer.graph;

import io.jhdf.api.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import spikejoule.importer.ModelOptions;
import spikejoule.network.Timing;
import spikejoule.neuron.LoihiBitWidths;
import spikejoule.neuron.NeuronRegistry;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * Reads a Lava-DL netx file. Layer k becomes a neuron node named "k", after a node for its weights.
 * Its arrays stay in the file's own order of channel, row, column.
 */
final class NetxFile {
  private static final List<String> TYPES =
      List.of("input", "dense", "dense_rec", "conv", "flatten");
  private static final String INPUT = "input";

  private final GraphBuilder graph = new GraphBuilder();
  private final List<String> warnings = new ArrayList<>();

  /** The node whose output the next layer takes. */
  private String last = INPUT;

  private NetxFile() {}

  static NodeGraph read(Group root, Group layers) {
    NetxFile file = new NetxFile();
    int count = layers.getChildren().size();
    Limit.GRAPH_NODES.check(count);
    for (int k = 0; k < count; k++) {
      String name = String.valueOf(k);
      if (!(layers.getChildren().get(name) instanceof Group layer)) {
        throw new BadInputException("layer " + k + " of " + count + " is missing");
      }
      boolean first = k == 0;
      boolean isLast = k == count - 1;
      file.last =
          BadInputException.within("layer " + k, () -> file.layer(name, layer, first, isLast));
    }
    Long steps =
        root.getChildren().get("simulation") instanceof Group simulation
            ? Hdf5File.tensor(simulation, "tSample")
                .map(length -> (long) length.at(0))
                .filter(length -> length > 0)
                .orElse(null)
            : null;
    return file.graph.build(
        ModelOptions.NONE.with(ModelOptions.DT, 1.0).with(ModelOptions.TIMING, Timing.CHIP),
        steps,
        List.of(),
        file.warnings);
  }

  private static Tensor required(Group group, String name) {
    return Hdf5File.tensor(group, name)
        .orElseThrow(() -> new BadInputException("'" + name + "' is missing"));
  }

  /** Adds a layer's nodes, and returns the one that carries its output. */
  private String layer(String name, Group layer, boolean first, boolean isLast) {
    String type = String.join("", Hdf5File.strings(layer, "type")).strip();
    if (!TYPES.contains(type) || (type.equals(INPUT) && !first)) {
      throw new BadInputException(
          "the type '"
              + type
              + "' is not supported here; netx layers may be "
              + String.join(", ", TYPES));
    } else if (type.equals(INPUT)) {
      return input(name, layer);
    } else if (first) {
      graph.add(INPUT, "Input", null, Map.of());
    }
    if (type.equals("flatten")) {
      return last;
    }
    boolean conv = type.equals("conv");
    List<String> from = new ArrayList<>(List.of(name + ".weight"));
    Map<String, Object> fields =
        new HashMap<>(Map.of("weight", weights(name, layer, "weight", conv)));
    for (String field :
        conv ? List.of("stride", "padding", "dilation", "groups") : List.<String>of()) {
      Hdf5File.tensor(layer, field).ifPresent(value -> fields.put(field, value));
    }
    graph.add(from.get(0), conv ? "Conv2d" : "Linear", List.of(last), fields);
    Optional<Tensor> delay = perNeuron(layer, "delay", conv);
    if (delay.isPresent() && isLast) {
      // No synapse follows that could hold the delay, so the input waits instead, as in Lava.
      graph.add(name + ".delay", "Delay", null, Map.of("delay", delay.get()));
      from.set(0, name + ".delay");
    }
    if (type.equals("dense_rec")) {
      from.add(name + ".weight_rec");
      graph.add(
          from.get(1),
          "Linear",
          List.of(name),
          Map.of("weight", weights(name, layer, "weight_rec", false)));
    }
    neurons(name, layer, from, perNeuron(layer, "bias", conv));
    if (delay.isEmpty() || isLast) {
      return name;
    }
    graph.add(name + ".delay", "Delay", null, Map.of("delay", delay.get()));
    return name + ".delay";
  }

  private String input(String name, Group layer) {
    Map<String, Object> fields = new HashMap<>(Map.of("shape", required(layer, "shape")));
    if (!(layer.getChildren().get("neuron") instanceof Group neuron)) {
      graph.add(INPUT, "Input", null, fields);
      return INPUT;
    }
    fields.put(Node.DRIVES, "bias");
    if (!isSigmaDelta(neuron)) {
      fields.put(
          "pixel_weight",
          Hdf5File.tensor(layer, "weight").orElse(Tensor.scalar(LoihiBitWidths.WEIGHT_UNIT)));
      fields.put("pixel_offset", Hdf5File.tensor(layer, "bias").orElse(Tensor.scalar(0)));
    }
    graph.add(INPUT, "Input", null, fields);
    neurons(name, layer, List.of(INPUT), Optional.empty());
    return name;
  }

  private Tensor weights(String name, Group layer, String field, boolean conv) {
    Tensor weight = required(layer, field);
    int[] axes = weight.axes();
    if (weight.values().anyMatch(value -> value != Math.rint(value))) {
      throw new BadInputException("'" + field + "' must hold whole numbers");
    } else if (weight.values().anyMatch(value -> value < -256 || value > 254 || value % 2 != 0)) {
      warnings.add(
          "layer "
              + name
              + " has weights that are odd or outside -256 to 254; they are kept, and --precision"
              + " chip rounds them");
    }
    if (conv && axes.length == 5 && axes[4] == 1) {
      return weight.reshaped(Arrays.copyOf(axes, 4));
    }
    return !conv && axes.length == 1 ? weight.reshaped(1, axes[0]) : weight;
  }

  /** A convolution gives one value for each channel. */
  private static Optional<Tensor> perNeuron(Group layer, String field, boolean conv) {
    return Hdf5File.tensor(layer, field)
        .map(
            values ->
                conv && values.axes().length == 1 ? values.reshaped(values.size(), 1, 1) : values);
  }

  private static boolean isSigmaDelta(Group neuron) {
    String type = String.join("", Hdf5File.strings(neuron, "type"));
    if (!List.of("CUBA", "LOIHI", "SDNN").contains(type)) {
      throw new BadInputException(
          "the neuron type '" + type + "' is not supported; CUBA, LOIHI and SDNN are");
    }
    return type.equals("SDNN");
  }

  private void neurons(String name, Group layer, List<String> from, Optional<Tensor> bias) {
    if (!(layer.getChildren().get("neuron") instanceof Group neuron)) {
      if (bias.isPresent()) {
        warnings.add("layer " + name + " is a read-out, so its bias is ignored");
      }
      graph.add(name, "Sigma", from, Map.of());
      return;
    }
    Map<String, Object> fields = new HashMap<>();
    String type = NeuronRegistry.LOIHI;
    if (!isSigmaDelta(neuron)) {
      if (Hdf5File.strings(neuron, "gradedSpike").contains("TRUE")) {
        throw new BadInputException("CUBA neurons with 'gradedSpike' are not supported");
      }
      fields.put("i_decay", required(neuron, "iDecay"));
      fields.put("v_decay", required(neuron, "vDecay"));
    } else if (neuron.getChildren().containsKey("sigma_output")) {
      type = "Sigma";
    } else {
      type = from.contains(INPUT) ? "Delta" : "SigmaDelta";
    }
    if (!type.equals("Sigma")) {
      fields.put("threshold", required(neuron, "vThMant"));
      bias.ifPresent(values -> fields.put("bias", values));
    }
    if (Hdf5File.tensor(neuron, "refDelay").filter(steps -> steps.at(0) > 1).isPresent()) {
      warnings.add("layer " + name + ": 'refDelay' is ignored, as Lava's own loader ignores it");
    }
    graph.add(name, type, from, fields);
  }
}
