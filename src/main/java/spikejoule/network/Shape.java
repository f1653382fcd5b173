package spikejoule.network;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * The axes of a layer, channels first as model files give them.
 *
 * <p>An <em>index</em> numbers the elements in C order, as files do. A <em>neuron</em> numbers them
 * channels last, as the simulator does. A spike into a convolution then reaches long runs of
 * neighbours, and a range of neurons is a band of the image. For one axis the two orders are the
 * same.
 */
public final class Shape {
  private final int[] axes;
  private final int size;
  private final int channels;
  private final int positions;

  private Shape(int[] axes) {
    double product = 1;
    for (int axis : axes) {
      if (axis < 1) {
        throw new BadInputException("the shape " + text(axes) + " has no elements");
      }
      product *= axis;
    }
    Limit.NEURONS.check(product);
    this.axes = axes;
    this.size = (int) product;
    this.channels = axes[0] == size ? 1 : axes[0];
    this.positions = size / channels;
  }

  private Shape(int[] axes, Shape numbering) {
    this.axes = axes;
    this.size = numbering.size;
    this.channels = numbering.channels;
    this.positions = numbering.positions;
  }

  public static Shape of(int... axes) {
    return new Shape(axes.length == 0 ? new int[] {1} : axes.clone());
  }

  /**
   * The same elements under the axes of {@code other}, which has the same size. The neurons keep
   * their numbers, so that a convolution into them keeps its long runs. An image is the exception,
   * because convolutions and the mapper need it numbered by its own channels.
   */
  public Shape reshapedAs(Shape other) {
    return channels == 1 || other.rank() == 3 ? other : new Shape(other.axes, this);
  }

  public int[] axes() {
    return axes.clone();
  }

  public int rank() {
    return axes.length;
  }

  public int axis(int axis) {
    return axes[axis];
  }

  public int size() {
    return size;
  }

  /** How many neurons share a position; 1 if the layer has no spatial axes. */
  public int channels() {
    return channels;
  }

  /** Whether both have the same elements, and give each the same neuron. */
  public boolean isNumberedAs(Shape other) {
    return size == other.size && channels == other.channels;
  }

  public int neuron(int index) {
    if (channels == 1) {
      return index;
    }
    int channel = index / positions;
    return (index - channel * positions) * channels + channel;
  }

  public int index(int neuron) {
    return neuron % channels * positions + neuron / channels;
  }

  public static String text(int... axes) {
    return IntStream.of(axes).mapToObj(String::valueOf).collect(Collectors.joining(", ", "(", ")"));
  }

  @Override
  public String toString() {
    return text(axes);
  }
}
