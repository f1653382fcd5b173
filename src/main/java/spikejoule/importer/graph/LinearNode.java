package spikejoule.importer.graph;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Bias;
import spikejoule.network.Convolution;
import spikejoule.network.Convolution.Axis;
import spikejoule.network.EdgeList;
import spikejoule.network.LinearMaps;
import spikejoule.network.Runs;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * What a linear node does to the shape that reaches it.
 *
 * @param input the shape that its map reads; the same size as the one that reached it
 * @param bytes the least memory that its map takes
 * @param maker makes the map, which takes far longer than finding the shapes
 */
record LinearNode(Shape input, Shape output, long bytes, Supplier<Made> maker) {
  /** {@code map} is null if it passes its input on unchanged. */
  record Made(@Nullable Synapses map, Bias bias) {}

  /** A source's group, row, weight and run. */
  private static final int ONE_TO_ONE_BYTES = 40;

  /** {@code warnings} hears of delays that are not whole steps. */
  static LinearNode of(Node node, Shape input, double dt, Consumer<String> warnings) {
    return switch (node.type) {
      case LINEAR, AFFINE -> delayed(node, weight -> matrix(node, input, weight), dt, warnings);
      case CONV1D, CONV2D ->
          delayed(node, weight -> convolution(node, input, weight), dt, warnings);
      case EDGES -> edges(node, input, dt, warnings);
      case SUM_POOL, AVG_POOL -> pool(node, input);
      case SCALE ->
          elementwise(
              input,
              () -> {
                node.finite("scale");
                double[] scale = node.perNeuron("scale", input);
                return LinearMaps.oneToOne(
                    scale.length, scale.length, i -> i, i -> scale[i], i -> 0);
              });
      case DELAY ->
          elementwise(
              input,
              () -> {
                int[] steps = delaySteps(node, node.perNeuron("delay", input), dt, warnings);
                return LinearMaps.oneToOne(
                    steps.length, steps.length, i -> i, i -> 1, i -> steps[i]);
              });
      default -> new LinearNode(input, input, 0, () -> new Made(null, Bias.NONE));
    };
  }

  /** The shape that a node asks for by its own datasets, for an Input that states none. */
  static Optional<Shape> wanted(Node node) {
    return switch (node.type) {
      case LINEAR, AFFINE -> Optional.of(Shape.of(weightAxes(node, 2)[1]));
      case CONV1D, CONV2D -> statedInput(node);
      case EDGES, INPUT, OUTPUT, JOINT, FLATTEN, SUM_POOL, AVG_POOL -> Optional.empty();
      default ->
          node.tensors().stream()
              .filter(tensor -> tensor.size() > 1)
              .max(Comparator.comparingInt(Tensor::size))
              .map(tensor -> Shape.of(withoutLeadingOnes(tensor.axes(), 3)));
    };
  }

  static int[] withoutLeadingOnes(int[] axes, int rank) {
    int first = 0;
    while (axes.length - first > rank && axes[first] == 1) {
      first++;
    }
    return Arrays.copyOfRange(axes, first, axes.length);
  }

  private static int[] weightAxes(Node node, int rank) {
    int[] axes = withoutLeadingOnes(node.get("weight").axes(), rank);
    if (axes.length != rank) {
      throw new BadInputException(
          "'weight' must have " + rank + " axes, and its shape is " + Shape.text(axes));
    }
    return axes;
  }

  private static LinearNode matrix(Node node, Shape input, Tensor weight) {
    int[] axes = weightAxes(node, 2);
    if (axes[1] != input.size()) {
      throw new BadInputException(
          "'weight' has the shape "
              + Shape.text(axes)
              + " and so takes "
              + axes[1]
              + " values, but "
              + input.size()
              + " reach it"
              + (axes[0] == input.size()
                  ? "; it seems to be stored as (in, out), and NIR needs (out, in)"
                  : ""));
    }

    Shape output = Shape.of(axes[0]);
    return new LinearNode(
        input,
        output,
        12L * axes[1],
        () -> {
          int[] index = IntStream.range(0, axes[1]).map(input::index).toArray();
          LinearMaps.Weights weights = (to, from) -> (float) weight.at(to * axes[1] + index[from]);
          return new Made(
              weight.isMapped()
                  ? LinearMaps.denseView(axes[0], axes[1], weights)
                  : LinearMaps.dense(axes[0], axes[1], weights),
              Bias.of(node.perNeuron("bias", output, 0)));
        });
  }

  /** Builds a map from the weights, and its twin from any delays, which have the same shape. */
  private static LinearNode delayed(
      Node node, Function<Tensor, LinearNode> build, double dt, Consumer<String> warnings) {
    Tensor weight = node.finite("weight");
    LinearNode plain = build.apply(weight);
    if (node.find("delay").isEmpty()) {
      return plain;
    }

    return new LinearNode(
        plain.input,
        plain.output,
        plain.bytes + (long) Float.BYTES * weight.size(),
        () -> {
          Made weights = plain.maker.get();
          Made delays =
              build.apply(new Tensor(weight.axes(), perWeight(node, dt, warnings), 0)).maker.get();
          return new Made(
              requireNonNull(weights.map).delayedBy(requireNonNull(delays.map)), weights.bias);
        });
  }

  private static int[] perWeight(Node node, double dt, Consumer<String> warnings) {
    Tensor weight = node.get("weight");
    Tensor delay = node.find("delay").isPresent() ? node.finite("delay") : Tensor.scalar(0);
    if (delay.size() != 1 && !Arrays.equals(delay.axes(), weight.axes())) {
      throw new BadInputException(
          "'delay' has the shape "
              + Shape.text(delay.axes())
              + ", and must be one number or have the weights' "
              + Shape.text(weight.axes()));
    }
    return delaySteps(
        node,
        IntStream.range(0, weight.size()).mapToDouble(i -> delay.at(i % delay.size())).toArray(),
        dt,
        warnings);
  }

  private static LinearNode edges(Node node, Shape input, double dt, Consumer<String> warnings) {
    Shape output = Shape.of(node.perAxis("shape", node.get("shape").size(), 1));
    Tensor weight = node.finite("weight");
    return new LinearNode(
        input,
        output,
        (Runs.BYTES + 4L) * weight.size(),
        () -> {
          int[] delays = perWeight(node, dt, warnings);
          int[] sources = ends(node, "source", input);
          int[] targets = ends(node, "target", output);
          EdgeList list = new EdgeList(input.size(), output.size());
          IntStream.range(0, weight.size())
              .forEach(i -> list.add(sources[i], targets[i], weight.at(i), delays[i]));
          return new Made(list.build(Synapses.Kind.SPARSE).widened(false), Bias.NONE);
        });
  }

  private static int[] ends(Node node, String field, Shape shape) {
    Tensor ends = node.get(field);
    if (ends.size() != node.get("weight").size()
        || ends.values().anyMatch(end -> end != (int) end || end < 0 || end >= shape.size())) {
      throw new BadInputException(
          "'"
              + field
              + "' must hold an index from 0 to "
              + (shape.size() - 1)
              + " for each of the "
              + node.get("weight").size()
              + " weights");
    }
    return ends.values().mapToInt(end -> shape.neuron((int) end)).toArray();
  }

  private static int spatialAxes(Node node) {
    return node.type == NodeType.CONV1D ? 1 : 2;
  }

  private static int inChannels(Node node) {
    int[] axes = weightAxes(node, 2 + spatialAxes(node));
    int groups = node.perAxis("groups", 1, 1)[0];
    if (groups < 1 || axes[0] % groups != 0) {
      throw new BadInputException(
          "'groups' is " + groups + ", which does not divide its " + axes[0] + " output channels");
    }
    return axes[1] * groups;
  }

  private static Optional<Shape> statedInput(Node node) {
    int rank = spatialAxes(node);
    return node.find("input_shape")
        .filter(stated -> stated.size() == rank && stated.values().allMatch(size -> size >= 1))
        .map(
            stated ->
                IntStream.concat(
                    IntStream.of(inChannels(node)), stated.values().mapToInt(size -> (int) size)))
        .map(axes -> Shape.of(axes.toArray()));
  }

  /** The shape along the edge is preferred, because exporters get {@code input_shape} wrong. */
  private static Shape convolutionInput(Node node, Shape input) {
    int channels = inChannels(node);
    if (spatialAxes(node) == 1 && input.size() % channels == 0) {
      return Shape.of(channels, input.size() / channels);
    } else if (input.rank() == 3 && input.axis(0) == channels) {
      return input;
    }
    return statedInput(node)
        .filter(stated -> stated.size() == input.size())
        .or(
            () ->
                Optional.of(input)
                    .filter(s -> s.rank() == 2 && channels == 1)
                    .map(LinearNode::image))
        .orElseThrow(
            () ->
                new BadInputException(
                    "it takes "
                        + Words.count(channels, "channel")
                        + ", but the shape that reaches it is "
                        + input));
  }

  private static LinearNode convolution(Node node, Shape reaching, Tensor weight) {
    int rank = spatialAxes(node);
    int[] axes = weightAxes(node, 2 + rank);
    Shape input = convolutionInput(node, reaching);
    int[] stride = node.perAxis("stride", rank, 1);
    int[] dilation = node.perAxis("dilation", rank, 1);
    int[] padding = node.perAxis("padding", rank, 0);
    String mode = node.text("padding").orElse("valid");
    if (!mode.equals("same") && !mode.equals("valid")) {
      throw new BadInputException(Words.unknown("padding", mode, List.of("same", "valid")));
    }
    IntFunction<Axis> axis =
        i ->
            mode.equals("same")
                ? Axis.same(input.axis(1 + i), axes[2 + i], stride[i], dilation[i])
                : new Axis(
                    input.axis(1 + i), axes[2 + i], stride[i], dilation[i], padding[i], padding[i]);
    Axis rows = rank == 1 ? Axis.NONE : axis.apply(0);
    Axis columns = axis.apply(rank - 1);
    Convolution geometry =
        new Convolution(input.axis(0), axes[0], input.axis(0) / axes[1], rows, columns);

    Shape output = rank == 1 ? Shape.of(axes[0], columns.outputs()) : geometry.output();
    return new LinearNode(
        input,
        output,
        geometry.bytes(),
        () -> {
          Synapses map =
              geometry.synapses(
                  (out, in, row, column) ->
                      (float)
                          weight.at(
                              ((out * axes[1] + in) * rows.kernel() + row) * columns.kernel()
                                  + column));
          double[] perChannel = node.perNeuron("bias", Shape.of(axes[0]), 0);
          double[] bias = new double[output.size()];
          Arrays.setAll(bias, neuron -> perChannel[neuron % axes[0]]);
          return new Made(map, Bias.of(bias));
        });
  }

  private static Shape image(Shape shape) {
    return shape.rank() == 2 ? Shape.of(1, shape.axis(0), shape.axis(1)) : shape;
  }

  private static LinearNode pool(Node node, Shape reaching) {
    Shape input = image(reaching);
    if (input.rank() != 3) {
      throw new BadInputException(
          "it needs (channels, height, width), but the shape that reaches it is " + input);
    }
    node.get("kernel_size");
    int[] kernel = node.perAxis("kernel_size", 2, 1);
    int[] stride = node.find("stride").isPresent() ? node.perAxis("stride", 2, 1) : kernel;
    int[] padding = node.perAxis("padding", 2, 0);
    IntFunction<Axis> axis =
        i -> new Axis(input.axis(1 + i), kernel[i], stride[i], 1, padding[i], padding[i]);
    int channels = input.axis(0);
    Convolution geometry =
        new Convolution(channels, channels, channels, axis.apply(0), axis.apply(1));
    float weight = node.type == NodeType.AVG_POOL ? 1f / kernel[0] / kernel[1] : 1;
    return new LinearNode(
        input,
        geometry.output(),
        geometry.bytes(),
        () ->
            new Made(
                geometry.synapses((out, in, row, column) -> weight).as(Synapses.Kind.SPARSE),
                Bias.NONE));
  }

  private static LinearNode elementwise(Shape shape, Supplier<Synapses> map) {
    return new LinearNode(
        shape, shape, (long) ONE_TO_ONE_BYTES * shape.size(), () -> new Made(map.get(), Bias.NONE));
  }

  private static int[] delaySteps(Node node, double[] times, double dt, Consumer<String> warnings) {
    double[] steps = DoubleStream.of(times).map(time -> time / dt).toArray();
    if (DoubleStream.of(steps).anyMatch(delay -> delay < 0)) {
      throw new BadInputException("'delay' must not be negative");
    }
    String at = "dt = " + Words.number(dt);
    Limit.DELAY_STEPS.check(Math.rint(DoubleStream.of(steps).max().orElse(0)), "'delay' at " + at);
    if (DoubleStream.of(steps).anyMatch(delay -> Math.abs(delay - Math.rint(delay)) > 1e-3)) {
      warnings.accept(node + ": delays that are not whole steps at " + at + " were rounded");
    }
    return DoubleStream.of(steps).mapToInt(delay -> (int) Math.round(delay)).toArray();
  }
}
