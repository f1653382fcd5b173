package spikejoule.importer.graph;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import spikejoule.network.Bias;
import spikejoule.network.Convolution;
import spikejoule.network.Convolution.Axis;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** Builds the {@link LinearNode}s that slide a window over their input: convolutions and pools. */
final class SlidingWindowNodes {
  private SlidingWindowNodes() {}

  private static int spatialAxes(Node node) {
    return node.type == NodeType.CONV1D ? 1 : 2;
  }

  private static int inChannels(Node node) {
    int[] axes = LinearNode.weightAxes(node, 2 + spatialAxes(node));
    int groups = node.perAxis("groups", 1, 1)[0];
    if (groups < 1 || axes[0] % groups != 0) {
      throw new BadInputException(
          "'groups' is " + groups + ", which does not divide its " + axes[0] + " output channels");
    }
    return axes[1] * groups;
  }

  static Optional<Shape> statedInput(Node node) {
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
    Optional<Shape> stated = statedInput(node).filter(shape -> shape.size() == input.size());
    if (stated.isPresent()) {
      return stated.get();
    } else if (input.rank() == 2 && channels == 1) {
      return image(input);
    }
    throw new BadInputException(
        "it takes %s, but the shape that reaches it is %s"
            .formatted(Words.count(channels, "channel"), input));
  }

  static LinearNode convolution(Node node, Shape reaching, Tensor weight) {
    int rank = spatialAxes(node);
    int[] axes = LinearNode.weightAxes(node, 2 + rank);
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
              geometry.synapses(new TensorWeights(weight, weight.size() / axes[0], null));
          return new LinearNode.AffineMap(map, channelBias(node, output));
        });
  }

  /** A convolution's bias, which has a value for each channel of its output. */
  static Bias channelBias(Node node, Shape output) {
    double[] perChannel = node.perNeuron("bias", Shape.of(output.axis(0)), 0);
    if (Bias.of(perChannel).isNone()) {
      return Bias.NONE;
    }
    double[] bias = new double[output.size()];
    for (int first = 0; first < bias.length; first += perChannel.length) {
      System.arraycopy(perChannel, 0, bias, first, perChannel.length);
    }
    return Bias.of(bias);
  }

  static Shape image(Shape shape) {
    return shape.rank() == 2 ? Shape.of(1, shape.axis(0), shape.axis(1)) : shape;
  }

  static LinearNode pool(Node node, Shape reaching) {
    Shape input = image(reaching);
    if (input.rank() != 3) {
      throw new BadInputException(
          "it needs (channels, height, width), but the shape that reaches it is " + input);
    }
    node.get("kernel_size");
    int[] kernel = node.perAxis("kernel_size", 2, 1);
    int[] stride = node.find("stride").isPresent() ? node.perAxis("stride", 2, 1) : kernel;
    int[] padding = node.perAxis("padding", 2, 0);
    boolean max = node.type == NodeType.MAX_POOL;
    if (node.text("padding").filter(mode -> max || !mode.equals("valid")).isPresent()) {
      throw new BadInputException("'padding' must be one whole number, or one per axis");
    }
    int[] dilation = max ? node.perAxis("dilation", 2, 1) : new int[] {1, 1};
    IntFunction<Axis> axis =
        i -> new Axis(input.axis(1 + i), kernel[i], stride[i], dilation[i], padding[i], padding[i]);
    int channels = input.axis(0);
    Convolution geometry =
        new Convolution(channels, channels, channels, axis.apply(0), axis.apply(1));
    float weight = node.type == NodeType.AVG_POOL ? 1f / kernel[0] / kernel[1] : 1;
    return new LinearNode(
        input,
        geometry.output(),
        geometry.bytes(),
        () ->
            new LinearNode.AffineMap(
                geometry.synapses((out, in, row, column) -> weight).as(Synapses.Kind.SPARSE),
                Bias.NONE));
  }
}
