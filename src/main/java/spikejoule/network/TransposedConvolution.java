package spikejoule.network;

import java.util.Arrays;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * The geometry of a transposed convolution, in which each input adds a whole kernel to the output.
 * In 1D it has one row.
 */
public record TransposedConvolution(
    int inChannels, int outChannels, int groups, Axis rows, Axis columns) {
  /** One spatial axis. Its padding is cut from both ends, and its output padding added to one. */
  public record Axis(
      int size, int kernel, int stride, int dilation, int padding, int outputPadding) {
    public static final Axis NONE = new Axis(1, 1, 1, 1, 0, 0);

    public Axis {
      if (kernel < 1 || stride < 1 || dilation < 1 || padding < 0) {
        throw new BadInputException(
            "kernel size, stride and dilation must be positive, and padding must not be negative");
      } else if (outputPadding < 0 || outputPadding >= Math.max(stride, dilation)) {
        throw new BadInputException(
            "'output_padding' is %s, and must be from 0 to below the stride or the dilation"
                .formatted(outputPadding));
      }
      double uncut = (size - 1.0) * stride + (kernel - 1.0) * dilation + outputPadding + 1;
      Limit.NEURONS.check(uncut);
      if (uncut <= 2.0 * padding) {
        throw new BadInputException("a padding of " + padding + " leaves no output");
      }
    }

    public int outputs() {
      return (size - 1) * stride + (kernel - 1) * dilation + outputPadding + 1 - 2 * padding;
    }

    /** The output that an input reaches through a tap, or -1. */
    int output(int input, int tap) {
      int output = input * stride + tap * dilation - padding;
      return output >= 0 && output < outputs() ? output : -1;
    }
  }

  public Shape output() {
    return Shape.of(outChannels, rows.outputs(), columns.outputs());
  }

  /** The least memory that its {@link #synapses} take. */
  public long bytes() {
    long positions = (long) rows.size() * columns.size();
    return positions * (2L * Integer.BYTES * inChannels + (long) TargetRuns.BYTES * groups);
  }

  public Synapses synapses(Convolution.Kernel kernel) {
    int inPerGroup = inChannels / groups;
    int sources = Shape.of(inChannels, rows.size(), columns.size()).size();
    int[] groupOf = new int[sources];
    int[] rowOf = new int[sources];
    Arrays.setAll(groupOf, source -> source / inPerGroup);
    Arrays.setAll(rowOf, source -> source % inPerGroup);
    float[][] weights = new float[inPerGroup][rows.kernel() * columns.kernel() * outChannels];
    for (int in = 0; in < inPerGroup; in++) {
      for (int column = 0; column < weights[in].length; column++) {
        int tap = column / outChannels;
        weights[in][column] =
            kernel.at(column % outChannels, in, tap / columns.kernel(), tap % columns.kernel());
      }
    }
    return new Synapses(Synapses.Kind.CONV, output().size(), groupOf, rowOf, weights, runs());
  }

  private TargetRuns runs() {
    int outPerGroup = outChannels / groups;
    TargetRuns.Builder runs = new TargetRuns.Builder();
    for (int position = 0; position < rows.size() * columns.size(); position++) {
      for (int channel = 0; channel < outChannels; channel += outPerGroup) {
        for (int tap = 0; tap < rows.kernel() * columns.kernel(); tap++) {
          int y = rows.output(position / columns.size(), tap / columns.kernel());
          int x = columns.output(position % columns.size(), tap % columns.kernel());
          if (y >= 0 && x >= 0) {
            int target = (y * columns.outputs() + x) * outChannels + channel;
            runs.add(target, tap * outChannels + channel, outPerGroup, 0);
          }
        }
        runs.endGroup();
      }
    }
    return runs.build();
  }
}
