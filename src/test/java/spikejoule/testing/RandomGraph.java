package spikejoule.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.chip.Chips;
import spikejoule.cost.PriceKeys;
import spikejoule.importer.ModelFile;
import spikejoule.importer.ModelOptions;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.Slice;
import spikejoule.network.Network;
import spikejoule.network.Timing;
import spikejoule.neuron.FiringRule;
import spikejoule.neuron.FiringRule.Fire;
import spikejoule.neuron.FiringRule.Reset;
import spikejoule.neuron.FiringRule.Subtraction;

/**
 * A seeded NIR graph with chains of every linear node, skip connections and cycles.
 *
 * <p>An exact graph has short binary fractions for numbers, so that single and double precision
 * agree over {@link #EXACT_STEPS} steps in any order of summation. An inexact one has full
 * mantissas, so that any change of order shows.
 */
public final class RandomGraph {
  public static final int EXACT_STEPS = 9;

  public final NirGraph graph;
  public final FiringRule rule;
  private final Random random;
  private final boolean exact;
  private final Map<String, int[]> shapes = new HashMap<>();
  private final Set<String> feedback = new HashSet<>();
  private String last = "in";

  public RandomGraph(long seed, boolean exact) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.exact = exact;
    int[] input = {1 + random.nextInt(4), 3 + random.nextInt(5), 3 + random.nextInt(5)};
    shapes.put("in", input);
    graph = NirGraph.withInput(input);
    rule =
        new FiringRule(
            pick(Reset.values()),
            Subtraction.PLAIN,
            pick(Fire.values()),
            random.nextInt(4) == 0,
            random.nextBoolean() ? -1 : Double.NEGATIVE_INFINITY);
    List<String> layers = new ArrayList<>(List.of("in"));
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      chain();
      String layer = neurons(left == 1);
      if (random.nextInt(3) == 0) {
        bridge(layers.get(random.nextInt(layers.size())), layer, false);
      }
      layers.add(layer);
      // Multi-spike counts can grow around a cycle until single precision no longer holds them.
      boolean bounded = !exact || !rule.multiSpike();
      if (random.nextInt(3) == 0 && bounded && graph.nodes.get(layer).containsKey("v_threshold")) {
        bridge(layer, layers.get(1 + random.nextInt(layers.size() - 1)), true);
      }
    }
    add("Output", shape());
  }

  public Network network(Path folder, Timing timing) {
    ModelOptions options =
        ModelOptions.NONE
            .with(ModelOptions.DT, 1.0)
            .with(ModelOptions.RESET, rule.reset())
            .with(ModelOptions.FIRE, rule.fire())
            .with(ModelOptions.MULTI_SPIKE, rule.multiSpike())
            .with(ModelOptions.FLOOR, rule.floor())
            .with(ModelOptions.TIMING, timing);
    return new ModelFile(graph.write(folder.resolve("random.nir")))
        .read(options, Chips.load("loihi"), 0)
        .network();
  }

  public ReferenceSimulator reference() {
    return new ReferenceSimulator(graph, shapes, feedback, rule);
  }

  public double[][] input(int steps) {
    double[][] input = new double[steps][ReferenceSimulator.size(shapes.get("in"))];
    for (double[] step : input) {
      Arrays.setAll(step, i -> Math.max(0, random.nextInt(9) - 6));
    }
    return input;
  }

  /** Scatters each population over up to five cores that the populations share. */
  public Mapping scatter(Network network) {
    List<Slice> slices = new ArrayList<>();
    for (int p = 0; p < network.populations().size(); p++) {
      int[] cores = random.ints(network.size(p), 0, 1 + random.nextInt(5)).toArray();
      if (random.nextBoolean()) {
        Arrays.sort(cores);
      }
      for (int core : IntStream.of(cores).distinct().toArray()) {
        slices.add(
            new Slice(
                p,
                7 * core,
                IntStream.range(0, cores.length).filter(i -> cores[i] == core).toArray(),
                PriceKeys.DEFAULT));
      }
    }
    return new Mapping(slices, List.of());
  }

  private int[] shape() {
    return shapes.get(last);
  }

  private String add(String type, int[] shape, Object... fields) {
    String name = "n" + (100 + graph.nodes.size());
    graph.node(name, type, fields).edge(last, name);
    shapes.put(name, shape);
    last = name;
    return name;
  }

  private void chain() {
    int averages = 0;
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int size = ReferenceSimulator.size(shape());
      boolean image = shape().length == 3 && shape()[1] > 1 && shape()[2] > 1;
      switch (random.nextInt(image ? 8 : 3)) {
        case 0 -> add("Scale", shape(), "scale", values(size, 1, -1, 2));
        case 1 -> add("Delay", shape(), "delay", values(size, 0, 1, 3));
        case 2 -> {
          add("Flatten", new int[] {size});
          matrix(1 + random.nextInt(40));
        }
        case 3, 4 -> pool(random.nextBoolean() && averages++ == 0);
        default -> convolution();
      }
    }
  }

  private String matrix(int outputs) {
    double[][] weight = new double[outputs][];
    Arrays.setAll(weight, row -> weights(ReferenceSimulator.size(shape())));
    return add("Affine", new int[] {outputs}, "weight", weight, "bias", bias(outputs));
  }

  private void pool(boolean average) {
    int[] kernel = {1 + random.nextInt(2), 2};
    int[] stride = random.nextBoolean() ? kernel : new int[] {1, 1 + random.nextInt(3)};
    int[] padding = {0, random.nextInt(2)};
    int[] out = outputs(shape()[0], kernel, stride, padding, new int[] {1, 1});
    add(
        average ? "AvgPool2d" : "SumPool2d",
        out,
        "kernel_size",
        kernel,
        "stride",
        stride,
        "padding",
        padding);
  }

  private void convolution() {
    int groups = shape()[0] % 2 == 0 && random.nextBoolean() ? 2 : 1;
    int[] kernel = random.ints(2, 1, 4).toArray();
    int[] stride = random.ints(2, 1, 3).toArray();
    int[] dilation = random.ints(2, 1, 3).toArray();
    int[] padding = new int[2];
    Arrays.setAll(
        padding,
        i -> Math.max(random.nextInt(2), (dilation[i] * (kernel[i] - 1) + 2 - shape()[1 + i]) / 2));
    double[][][][] weight =
        new double[groups * (1 + random.nextInt(6))][shape()[0] / groups][kernel[0]][];
    Stream.of(weight)
        .flatMap(Stream::of)
        .forEach(rows -> Arrays.setAll(rows, row -> weights(kernel[1])));
    add(
        "Conv2d",
        outputs(weight.length, kernel, stride, padding, dilation),
        "weight",
        weight,
        "bias",
        bias(weight.length),
        "stride",
        stride,
        "padding",
        padding,
        "dilation",
        dilation,
        "groups",
        groups);
  }

  private int[] outputs(int channels, int[] kernel, int[] stride, int[] padding, int[] dilation) {
    IntUnaryOperator axis =
        i -> (shape()[1 + i] + 2 * padding[i] - dilation[i] * (kernel[i] - 1) - 1) / stride[i] + 1;
    return new int[] {channels, axis.applyAsInt(0), axis.applyAsInt(1)};
  }

  private String neurons(boolean readOut) {
    int size = ReferenceSimulator.size(shape());
    List<String> types = new ArrayList<>(List.of("IF", "LIF", "CubaLIF", "Threshold"));
    if (readOut || !exact) {
      types.addAll(List.of("I", "LI", "CubaLI"));
    }
    String type = types.get(random.nextInt(types.size()));
    if (type.equals("Threshold")) {
      return add(type, shape(), "threshold", values(size, 0.5, 1));
    }
    List<Object> fields = new ArrayList<>(List.of("r", values(size, 1, 2)));
    if (type.contains("L")) {
      fields.addAll(
          List.of(
              type.startsWith("Cuba") ? "tau_mem" : "tau",
              values(size, 1, 2),
              "v_leak",
              values(size, 0, 0.5)));
    }
    if (type.startsWith("Cuba")) {
      fields.addAll(List.of("tau_syn", values(size, 1, 2), "w_in", values(size, 1, 2)));
    }
    if (type.endsWith("F")) {
      fields.addAll(
          List.of("v_threshold", values(size, 1, 2, 4), "v_reset", values(size, 0, -0.5)));
    }
    return add(type, shape(), fields.toArray());
  }

  /** A matrix from one layer to another, evaluated just before its target. */
  private void bridge(String from, String to, boolean back) {
    String end = last;
    last = from;
    String name = matrix(ReferenceSimulator.size(shapes.get(to)));
    graph.edge(name, to);
    if (back) {
      feedback.add(name);
    }
    for (String later :
        graph.nodes.keySet().stream().dropWhile(node -> !node.equals(to)).toList()) {
      if (!later.equals(name)) {
        graph.nodes.put(later, graph.nodes.remove(later));
      }
    }
    last = end;
  }

  private double[] weights(int count) {
    return random
        .ints(count, -2, 3)
        .mapToDouble(n -> n / 2.0 + (exact ? 0 : random.nextGaussian() / 8))
        .toArray();
  }

  private double[] bias(int count) {
    return random.nextBoolean() ? new double[count] : weights(count);
  }

  /** One of the choices for all, or one for each. */
  private Object values(int count, double... choices) {
    double[] each = random.ints(count, 0, choices.length).mapToDouble(i -> choices[i]).toArray();
    return random.nextBoolean() ? each : (Object) each[0];
  }

  private <T> T pick(T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
