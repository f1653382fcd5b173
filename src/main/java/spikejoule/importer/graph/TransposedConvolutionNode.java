package spikejoule.importer.graph;

import java.util.function.IntFunction;
import spikejoule.network.Convolution;
import spikejoule.network.Shape;
import spikejoule.network.TransposedConvolution;
import spikejoule.network.TransposedConvolution.Axis;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/**
 * Builds the {@link LinearNode} of a transposed convolution. Its weight's axes are PyTorch's: input
 * channel, output channel within the group, and taps.
 */
final class TransposedConvolutionNode {
  static final String FIELDS = "weight bias delay stride padding output_padding dilation groups";

  private TransposedConvolutionNode() {}

  static LinearNode of(Node node, Shape reaching, Tensor weight) {
    int rank = node.type == NodeType.CONV_TRANSPOSE1D ? 1 : 2;
    int[] axes = LinearNode.weightAxes(node, 2 + rank);
    int groups = node.perAxis("groups", 1, 1)[0];
    if (groups < 1 || axes[0] % groups != 0) {
      throw new BadInputException(
          "'groups' is " + groups + ", which does not divide its " + axes[0] + " input channels");
    } else if (node.text("padding").isPresent()) {
      throw new BadInputException("'padding' must be one whole number, or one per axis");
    }
    Shape input = input(reaching, axes[0], rank);
    int[] stride = node.perAxis("stride", rank, 1);
    int[] dilation = node.perAxis("dilation", rank, 1);
    int[] padding = node.perAxis("padding", rank, 0);
    int[] added = node.perAxis("output_padding", rank, 0);
    IntFunction<Axis> axis =
        i -> new Axis(input.axis(1 + i), axes[2 + i], stride[i], dilation[i], padding[i], added[i]);
    Axis rows = rank == 1 ? Axis.NONE : axis.apply(0);
    Axis columns = axis.apply(rank - 1);
    int channels = axes[1] * groups;
    TransposedConvolution geometry =
        new TransposedConvolution(axes[0], channels, groups, rows, columns);
    Shape output = rank == 1 ? Shape.of(channels, columns.outputs()) : geometry.output();
    Convolution.Kernel kernel =
        (out, in, row, column) -> {
          int pair = (out / axes[1] * (axes[0] / groups) + in) * axes[1] + out % axes[1];
          return (float) weight.at((pair * rows.kernel() + row) * columns.kernel() + column);
        };
    return new LinearNode(
        input,
        output,
        geometry.bytes(),
        () ->
            new LinearNode.AffineMap(
                geometry.synapses(kernel), SlidingWindowNodes.channelBias(node, output)));
  }

  private static Shape input(Shape reaching, int channels, int rank) {
    if (rank == 1 && reaching.size() % channels == 0) {
      return Shape.of(channels, reaching.size() / channels);
    }
    Shape image = SlidingWindowNodes.image(reaching);
    if (image.rank() != 3 || image.axis(0) != channels) {
      throw new BadInputException(
          "it takes %s, but the shape that reaches it is %s"
              .formatted(Words.count(channels, "channel"), reaching));
    }
    return image;
  }
}
