package spikejoule.testing;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import spikejoule.neuron.FiringRule;

/**
 * NIR's equations at dt = 1, node by node and in double precision. It folds nothing, knows no
 * cores, and shares no code with the product.
 */
public final class ReferenceSimulator {
  private final NirGraph graph;
  private final Map<String, int[]> shapes;
  private final Set<String> feedback;
  private final FiringRule rule;
  private final Map<String, List<double[]>> inputs = new HashMap<>();
  private final Map<String, List<double[]>> outputs = new HashMap<>();
  private final Map<String, double[]> voltages = new HashMap<>();
  private final Map<String, double[]> currents = new HashMap<>();

  /** NeuroBench's effective operations so far, as accumulates and as multiplies. */
  public final long[] operations = new long[2];

  /**
   * The graph's nodes must be in an order in which they can be evaluated.
   *
   * @param shapes each node's output shape
   * @param feedback the nodes that read the previous step's value of their input
   */
  public ReferenceSimulator(
      NirGraph graph, Map<String, int[]> shapes, Set<String> feedback, FiringRule rule) {
    this.graph = graph;
    this.shapes = shapes;
    this.feedback = feedback;
    this.rule = rule;
  }

  public void run(double[][] input) {
    for (int step = 0; step < input.length; step++) {
      for (String name : graph.nodes.keySet()) {
        double[] x = name.equals("in") ? input[step] : gather(name, step);
        inputs.computeIfAbsent(name, key -> new ArrayList<>()).add(x);
        double[] y = apply(name, x, step);
        outputs.computeIfAbsent(name, key -> new ArrayList<>()).add(y);
      }
    }
  }

  public double[][] output(String node) {
    return outputs.get(node).toArray(double[][]::new);
  }

  private List<String> sources(String name) {
    return graph.edges.stream().filter(edge -> edge[1].equals(name)).map(edge -> edge[0]).toList();
  }

  private double[] gather(String name, int step) {
    double[] sum = new double[size(shapes.get(sources(name).get(0)))];
    int sent = feedback.contains(name) ? step - 1 : step;
    for (String source : sent < 0 ? List.<String>of() : sources(name)) {
      double[] y = outputs.get(source).get(sent);
      Arrays.setAll(sum, i -> sum[i] + y[i]);
    }
    return sum;
  }

  private double[] apply(String name, double[] x, int step) {
    Map<String, Object> node = graph.nodes.get(name);
    String type = (String) node.get("type");
    double[] y = new double[size(shapes.get(name))];
    switch (type) {
      case "Input", "Output", "Flatten" -> Arrays.setAll(y, i -> x[i]);
      case "Scale" -> Arrays.setAll(y, i -> x[i] * at(node, "scale", i));
      case "Threshold" -> Arrays.setAll(y, i -> x[i] > at(node, "threshold", i) ? 1 : 0);
      case "Delay" ->
          Arrays.setAll(
              y,
              i ->
                  step < at(node, "delay", i)
                      ? 0
                      : inputs.get(name).get(step - (int) at(node, "delay", i))[i]);
      case "Affine" -> {
        double[][] weight = (double[][]) node.get("weight");
        int counter = counter(x);
        for (int out = 0; out < y.length; out++) {
          y[out] = at(node, "bias", out);
          for (int in = 0; in < x.length; in++) {
            y[out] += weight[out][in] * x[in];
            operations[counter] += weight[out][in] * x[in] == 0 ? 0 : 1;
          }
        }
      }
      case "Conv2d", "SumPool2d", "AvgPool2d" ->
          correlate(node, shapes.get(sources(name).get(0)), x, shapes.get(name), y);
      default -> Arrays.setAll(y, i -> neuron(name, node, i, x));
    }
    return y;
  }

  private static int counter(double[] x) {
    return DoubleStream.of(x).allMatch(value -> value == 0 || Math.abs(value) == 1) ? 0 : 1;
  }

  private void correlate(Map<String, Object> node, int[] in, double[] x, int[] out, double[] y) {
    double[][][][] weight = (double[][][][]) node.get("weight");
    int[] kernel =
        weight == null
            ? (int[]) node.get("kernel_size")
            : new int[] {weight[0][0].length, weight[0][0][0].length};
    int[] stride = (int[]) node.get("stride");
    int[] padding = (int[]) node.get("padding");
    int[] dilation = (int[]) node.getOrDefault("dilation", new int[] {1, 1});
    int groups = weight == null ? in[0] : (int) node.get("groups");
    double pooled = node.get("type").equals("AvgPool2d") ? 1.0 / (kernel[0] * kernel[1]) : 1;
    int counter = counter(x);
    for (int i = 0; i < y.length; i++) {
      int channel = i / (out[1] * out[2]);
      y[i] = weight == null ? 0 : at(node, "bias", channel);
      for (int c = 0; c < in[0] / groups; c++) {
        int source = channel / (out[0] / groups) * (in[0] / groups) + c;
        for (int ky = 0; ky < kernel[0]; ky++) {
          for (int kx = 0; kx < kernel[1]; kx++) {
            int row = i / out[2] % out[1] * stride[0] - padding[0] + ky * dilation[0];
            int column = i % out[2] * stride[1] - padding[1] + kx * dilation[1];
            if (row >= 0 && row < in[1] && column >= 0 && column < in[2]) {
              double term =
                  x[(source * in[1] + row) * in[2] + column]
                      * (weight == null ? pooled : weight[channel][c][ky][kx]);
              y[i] += term;
              operations[counter] += weight == null || term == 0 ? 0 : 1;
            }
          }
        }
      }
    }
  }

  private double neuron(String name, Map<String, Object> node, int i, double[] x) {
    double[] v = voltages.computeIfAbsent(name, key -> new double[x.length]);
    double[] current = currents.computeIfAbsent(name, key -> new double[x.length]);
    double drive = x[i];
    if (node.containsKey("tau_syn")) {
      current[i] += (at(node, "w_in", i) * x[i] - current[i]) / at(node, "tau_syn", i);
      drive = current[i];
    }
    if (node.containsKey("v_leak")) {
      double tau = at(node, node.containsKey("tau") ? "tau" : "tau_mem", i);
      v[i] += (at(node, "v_leak", i) - v[i] + at(node, "r", i) * drive) / tau;
    } else {
      v[i] += at(node, "r", i) * drive;
    }
    if (!node.containsKey("v_threshold")) {
      return v[i];
    }
    double threshold = at(node, "v_threshold", i);
    double spikes = 0;
    boolean discards = rule.reset() == FiringRule.Reset.DISCARD;
    List<double[]> earlier = outputs.getOrDefault(name, List.of());
    if (discards && !earlier.isEmpty() && earlier.get(earlier.size() - 1)[i] > 0) {
      v[i] = at(node, "v_reset", i);
    } else if (v[i] > threshold || (v[i] == threshold && rule.fire() == FiringRule.Fire.GE)) {
      spikes = rule.multiSpike() ? Math.floor(v[i] / threshold) : 1;
      if (!discards) {
        v[i] =
            rule.reset() == FiringRule.Reset.ZERO
                ? at(node, "v_reset", i)
                : v[i] - spikes * threshold;
      }
    }
    v[i] = Math.max(v[i], rule.floor() * threshold);
    return spikes;
  }

  private static double at(Map<String, Object> node, String field, int i) {
    Object value = node.get(field);
    return value instanceof Double scalar ? scalar : Array.getDouble(value, i);
  }

  public static int size(int[] shape) {
    return IntStream.of(shape).reduce(1, (a, b) -> a * b);
  }
}
