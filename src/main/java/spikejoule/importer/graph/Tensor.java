package spikejoule.importer.graph;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.io.MappedArray;
import spikejoule.network.Shape;
import spikejoule.support.BadInputException;

/** A numeric array in C order. Floats stay floats, and a large array may be outside the heap. */
final class Tensor {
  private final int[] axes;
  private final float @Nullable [] floats;
  private final double[] doubles;
  private final @Nullable MappedArray mapped;
  private final long bytes;

  /** {@code values} is a flat array of any primitive number type, or {@link MappedArray}. */
  Tensor(int[] axes, Object values, long bytes) {
    this.axes = axes;
    this.bytes = bytes;
    this.mapped = values instanceof MappedArray outside ? outside : null;
    this.floats = values instanceof float[] single ? single : null;
    this.doubles = new double[floats == null && mapped == null ? Array.getLength(values) : 0];
    if (values instanceof double[] wide) {
      System.arraycopy(wide, 0, doubles, 0, wide.length);
    } else {
      Arrays.setAll(doubles, i -> ((Number) Array.get(values, i)).doubleValue());
    }
  }

  static Tensor scalar(double value) {
    return new Tensor(new int[0], new double[] {value}, 0);
  }

  Tensor reshaped(int... other) {
    return new Tensor(other, mapped != null ? mapped : floats == null ? doubles : floats, bytes);
  }

  Tensor map(DoubleUnaryOperator function) {
    return new Tensor(axes, values().map(function).toArray(), bytes);
  }

  /** Whether its values are outside the heap. */
  boolean isMapped() {
    return mapped != null;
  }

  int[] axes() {
    return axes;
  }

  int size() {
    return mapped != null ? mapped.size() : floats == null ? doubles.length : floats.length;
  }

  long bytes() {
    return bytes;
  }

  double at(int index) {
    return mapped != null ? mapped.at(index) : floats == null ? doubles[index] : floats[index];
  }

  /** Fills an array with the values from an index on, in single precision. */
  void read(int from, float[] into) {
    if (mapped != null) {
      mapped.read(from, into);
    } else if (floats != null) {
      System.arraycopy(floats, from, into, 0, into.length);
    } else {
      for (int i = 0; i < into.length; i++) {
        into[i] = (float) doubles[from + i];
      }
    }
  }

  /** Whether all its values have the same bits. It must not be empty. */
  boolean isUniform() {
    int last = size() - 1;
    if (mapped != null) {
      return IntStream.range(0, last).allMatch(i -> Double.compare(at(i), at(last)) == 0);
    }
    return floats != null
        ? Arrays.equals(floats, 0, last, floats, 1, last + 1)
        : Arrays.equals(doubles, 0, last, doubles, 1, last + 1);
  }

  long zeros() {
    if (mapped != null) {
      return mapped.zeros();
    }
    long zeros = 0;
    for (int i = 0, size = size(); i < size; i++) {
      zeros += at(i) == 0 ? 1 : 0;
    }
    return zeros;
  }

  /** The index of the first value that is NaN or too large for a float; -1 if there is none. */
  int firstInfinite() {
    int size = size();
    for (int i = mapped != null && mapped.finite() ? size : 0; i < size; i++) {
      if (!Float.isFinite((float) at(i))) {
        return i;
      }
    }
    return -1;
  }

  DoubleStream values() {
    return IntStream.range(0, size()).mapToDouble(this::at);
  }

  /** Whether it holds the same values of {@code shape} for each sample of a batch. */
  private boolean repeatsOverBatch(Shape shape) {
    int sample = shape.size();
    int batchAxes = axes.length - shape.rank();
    return batchAxes > 0
        && Arrays.equals(Arrays.copyOfRange(axes, batchAxes, axes.length), shape.axes())
        && IntStream.range(sample, size()).allMatch(i -> at(i) == at(i - sample));
  }

  /** A value per neuron of {@code shape}, by NumPy's broadcasting or else by a reshape. */
  double[] broadcast(Shape shape) {
    double[] values = new double[shape.size()];
    if (size() == values.length || size() == 1) {
      Arrays.setAll(values, neuron -> at(size() == 1 ? 0 : shape.index(neuron)));
      return values;
    } else if (repeatsOverBatch(shape)) {
      Arrays.setAll(values, neuron -> at(shape.index(neuron)));
      return values;
    }
    int[] strides = new int[shape.rank()];
    int stride = 1;
    for (int own = axes.length - 1, axis = shape.rank() - 1; own >= 0; own--, axis--) {
      if (axes[own] != 1 && (axis < 0 || axes[own] != shape.axis(axis))) {
        throw new BadInputException(
            "its shape %s does not fit the %s that reaches the node"
                .formatted(Shape.text(axes), shape));
      } else if (axes[own] != 1) {
        strides[axis] = stride;
        stride *= axes[own];
      }
    }
    for (int neuron = 0; neuron < values.length; neuron++) {
      int index = 0;
      for (int axis = strides.length - 1, rest = shape.index(neuron); axis >= 0; axis--) {
        index += rest % shape.axis(axis) * strides[axis];
        rest /= shape.axis(axis);
      }
      values[neuron] = at(index);
    }
    return values;
  }
}
