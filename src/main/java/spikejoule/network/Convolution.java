package spikejoule.network;

import java.util.Arrays;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/** The geometry of a convolution (a cross-correlation) with zero padding. In 1D it has one row. */
public record Convolution(int inChannels, int outChannels, int groups, Axis rows, Axis columns) {

  /** One spatial axis. {@code before} and {@code after} are its padding. */
  public record Axis(int size, int kernel, int stride, int dilation, int before, int after) {
    public static final Axis NONE = new Axis(1, 1, 1, 1, 0, 0);

    public Axis {
      if (kernel < 1 || stride < 1 || dilation < 1 || before < 0 || after < 0) {
        throw new BadInputException(
            "kernel size, stride and dilation must be positive, and padding must not be negative");
      }
      Limit.NEURONS.check((double) size + before + after);
      Limit.NEURONS.check(stride);
      if ((long) dilation * (kernel - 1) >= size + before + after) {
        throw new BadInputException(
            "a kernel of " + kernel + " does not fit in an input of " + size + " with its padding");
      }
    }

    /** Pads so that there is an output for every stride. An odd unit of padding goes at the end. */
    public static Axis same(int size, int kernel, int stride, int dilation) {
      long span = (long) dilation * (kernel - 1) - (size - 1) % Math.max(1, stride);
      int padding = (int) Math.min(Math.max(0, span), Integer.MAX_VALUE);
      return new Axis(size, kernel, stride, dilation, padding / 2, padding - padding / 2);
    }

    public int outputs() {
      return (size + before + after - dilation * (kernel - 1) - 1) / stride + 1;
    }

    /** The output that an input reaches through a tap, or -1. */
    public int output(int input, int tap) {
      int offset = input + before - tap * dilation;
      return offset >= 0 && offset % stride == 0 && offset / stride < outputs()
          ? offset / stride
          : -1;
    }

    /** Where to store each tap, so that the taps of one input lie in the order of its outputs. */
    int[] places() {
      int[] places = new int[kernel];
      int next = 0;
      for (int phase = 0; phase < Math.min(stride, kernel); phase++) {
        for (int tap = kernel - 1 - phase; tap >= 0; tap -= stride) {
          places[tap] = next++;
        }
      }
      return places;
    }
  }

  /** A weight, by output channel, input channel within the group, and tap. */
  public interface Kernel {
    float at(int out, int in, int row, int column);
  }

  public Shape output() {
    return Shape.of(outChannels, rows.outputs(), columns.outputs());
  }

  /** The least memory that its {@link #synapses} take. */
  public long bytes() {
    long positions = (long) rows.size() * columns.size();
    return positions
        * (2L * Integer.BYTES * inChannels
            + (long) TargetRuns.BYTES * groups * (rows.kernel() / rows.stride()));
  }

  public Synapses synapses(Kernel kernel) {
    int width = columns.kernel();
    int taps = rows.kernel() * width;
    return synapses((out, i) -> kernel.at(out, i / taps, i % taps / width, i % width));
  }

  /** Takes the weights of each output channel in C order of input channel, row and column. */
  public Synapses synapses(LinearMaps.Weights kernel) {
    int inPerGroup = inChannels / groups;
    int sources = Shape.of(inChannels, rows.size(), columns.size()).size();
    Limit.ARRAY_VALUES.check((double) rows.kernel() * columns.kernel() * outChannels * inPerGroup);
    int[] groupOf = new int[sources];
    int[] rowOf = new int[sources];
    for (int source = 0, group = 0; source < sources; group++) {
      for (int row = 0; row < inPerGroup; row++, source++) {
        groupOf[source] = group;
        rowOf[source] = row;
      }
    }
    return new Synapses(
        Synapses.Kind.CONV, output().size(), groupOf, rowOf, weights(kernel, inPerGroup), runs());
  }

  private float[][] weights(LinearMaps.Weights kernel, int inPerGroup) {
    int[] places = columns.places();
    float[][] weights = new float[inPerGroup][rows.kernel() * columns.kernel() * outChannels];
    float[][] arrays = new float[inPerGroup * rows.kernel() * columns.kernel()][];
    int[] starts = new int[arrays.length];
    for (int in = 0, i = 0; in < inPerGroup; in++) {
      for (int row = 0; row < rows.kernel(); row++) {
        for (int column = 0; column < columns.kernel(); column++, i++) {
          arrays[i] = weights[in];
          starts[i] = firstColumn(row, places[column]);
        }
      }
    }
    WeightRows.transpose(kernel, LinearMaps.counting(outChannels), arrays, starts);
    return weights;
  }

  private TargetRuns runs() {
    int outPerGroup = outChannels / groups;
    int[] places = columns.places();
    int[] targets = new int[rows.kernel() * columns.kernel()];
    int[] firstColumns = new int[targets.length];
    TargetRuns.Builder runs = new TargetRuns.Builder();
    for (int position = 0; position < rows.size() * columns.size(); position++) {
      int taps = 0;
      for (int row = rows.kernel() - 1; row >= 0; row--) {
        int y = rows.output(position / columns.size(), row);
        for (int column = columns.kernel() - 1; column >= 0 && y >= 0; column--) {
          int x = columns.output(position % columns.size(), column);
          if (x >= 0) {
            targets[taps] = (y * columns.outputs() + x) * outChannels;
            firstColumns[taps++] = firstColumn(row, places[column]);
          }
        }
      }
      for (int channel = 0; channel < outChannels; channel += outPerGroup) {
        for (int tap = 0; tap < taps; tap++) {
          runs.add(targets[tap] + channel, firstColumns[tap] + channel, outPerGroup, 0);
        }
        runs.endGroup();
      }
    }
    return runs.build();
  }

  /** Where a row of its {@link #synapses} holds one output channel's weights, tap by tap. */
  public int[] weightColumns(int out) {
    int[] places = columns.places();
    int[] found = new int[rows.kernel() * places.length];
    Arrays.setAll(
        found, tap -> firstColumn(tap / places.length, places[tap % places.length]) + out);
    return found;
  }

  private int firstColumn(int row, int place) {
    return (row * columns.kernel() + place) * outChannels;
  }
}
