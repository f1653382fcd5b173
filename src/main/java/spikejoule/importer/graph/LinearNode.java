package spikejoule.importer.graph;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Bias;
import spikejoule.network.LinearMaps;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.support.BadInputException;

/**
 * A linear node whose input and output shapes are known, and whose map is built on demand.
 *
 * @param input the shape that its map reads; the same size as the one that reached it
 * @param bytes the least memory that its map takes
 * @param maker makes the map, which takes far longer than finding the shapes
 */
record LinearNode(Shape input, Shape output, long bytes, Supplier<AffineMap> maker) {
  /** A node's map and bias. {@code map} is null if the node passes its input on unchanged. */
  record AffineMap(@Nullable Synapses map, Bias bias) {}

  /** The bytes that each source of an element-wise map takes: its group, row, weight and run. */
  private static final int ONE_TO_ONE_BYTES = 40;

  /** Finds a node's shapes. Delays that are not whole steps are reported to {@code warnings}. */
  static LinearNode of(Node node, Shape input, double dt, Consumer<String> warnings) {
    return switch (node.type) {
      case LINEAR, AFFINE -> delayed(node, weight -> matrix(node, input, weight), dt, warnings);
      case CONV1D, CONV2D ->
          delayed(
              node, weight -> SlidingWindowNodes.convolution(node, input, weight), dt, warnings);
      case CONV_TRANSPOSE1D, CONV_TRANSPOSE2D ->
          delayed(node, weight -> TransposedConvolutionNode.of(node, input, weight), dt, warnings);
      case EDGES -> EdgesNode.of(node, input, dt, warnings);
      case SUM_POOL, AVG_POOL, MAX_POOL -> SlidingWindowNodes.pool(node, input);
      case RECORDED -> RecordedNodes.shaped(node, input);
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
                int[] steps = Delays.steps(node, node.perNeuron("delay", input), dt, warnings);
                return LinearMaps.oneToOne(
                    steps.length, steps.length, i -> i, i -> 1, i -> steps[i]);
              });
      default -> new LinearNode(input, input, 0, () -> new AffineMap(null, Bias.NONE));
    };
  }

  /** The shape that a node asks for by its own datasets, for an Input that states none. */
  static Optional<Shape> wanted(Node node) {
    return switch (node.type) {
      case LINEAR, AFFINE -> Optional.of(Shape.of(weightAxes(node, 2)[1]));
      case CONV1D, CONV2D -> SlidingWindowNodes.statedInput(node);
      case EDGES,
          INPUT,
          OUTPUT,
          JOINT,
          FLATTEN,
          SUM_POOL,
          AVG_POOL,
          MAX_POOL,
          CONV_TRANSPOSE1D,
          CONV_TRANSPOSE2D ->
          Optional.empty();
      case RECORDED -> RecordedNodes.statedShape(node);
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

  static int[] weightAxes(Node node, int rank) {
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
      String hint = "; it seems to be stored as (in, out), and NIR needs (out, in)";
      throw new BadInputException(
          "'weight' has the shape %s and so takes %s values, but %s reach it%s"
              .formatted(
                  Shape.text(axes), axes[1], input.size(), axes[0] == input.size() ? hint : ""));
    }

    Shape output = Shape.of(axes[0]);
    return new LinearNode(
        input,
        output,
        12L * axes[1],
        () -> {
          int[] places =
              input.channels() == 1
                  ? null
                  : IntStream.range(0, axes[1]).map(input::index).toArray();
          LinearMaps.Weights weights = new TensorWeights(weight, axes[1], places);
          return new AffineMap(
              weight.isMapped()
                  ? LinearMaps.denseView(axes[0], axes[1], weights)
                  : LinearMaps.dense(axes[0], axes[1], weights),
              Bias.of(node.perNeuron("bias", output, 0)));
        });
  }

  /** Builds a map from the weights. Any delays are built into a matching map, and applied. */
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
          AffineMap weights = plain.maker.get();
          Tensor steps = new Tensor(weight.axes(), Delays.perWeight(node, dt, warnings), 0);
          AffineMap delays = build.apply(steps).maker.get();
          return new AffineMap(
              requireNonNull(weights.map).delayedBy(requireNonNull(delays.map)), weights.bias);
        });
  }

  private static LinearNode elementwise(Shape shape, Supplier<Synapses> map) {
    return new LinearNode(
        shape,
        shape,
        (long) ONE_TO_ONE_BYTES * shape.size(),
        () -> new AffineMap(map.get(), Bias.NONE));
  }
}
