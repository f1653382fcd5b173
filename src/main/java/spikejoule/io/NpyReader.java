package spikejoule.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.support.Limit;

/** Reads a NumPy {@code .npy} or an IDX stream in C order. It leaves the stream open. */
public final class NpyReader {
  private final InputStream in;
  private final NpyHeader header;
  private final NpyHeader.Field field;
  private final int width;
  private final long size;
  private final ByteBuffer buffer;
  private long position;

  /** The whole array, if it is stored in Fortran order. */
  private double @Nullable [] transposed;

  /** Reads the header, and refuses an array of records. */
  public NpyReader(InputStream in) throws IOException {
    this.in = in;
    header = NpyHeader.read(in);
    if (header.hasRecords()) {
      throw new BadInputException("the array holds records, and plain numbers are needed");
    }
    field = header.fields().get(0);
    width = header.width();
    size = header.size();
    buffer = ByteBuffer.allocate((1 << 16) / width * width).order(field.order()).limit(0);
    if (header.fortran() && header.shape().size() > 1) {
      transposed = transpose();
    }
  }

  public NpyHeader header() {
    return header;
  }

  public List<Long> shape() {
    return header.shape();
  }

  /** The bytes of one value. */
  public int width() {
    return width;
  }

  /** How many numbers have not been read. */
  public long left() {
    return size - position;
  }

  /** False at the array's end, and where the file is cut short before it. */
  private boolean hasNext() throws IOException {
    if (position < size && transposed == null && !buffer.hasRemaining()) {
      buffer.limit(in.readNBytes(buffer.array(), 0, buffer.capacity())).position(0);
    }
    return position < size && (transposed != null || buffer.remaining() >= width);
  }

  private void requireNext() throws IOException {
    if (!hasNext()) {
      throw new BadInputException(
          "the file is cut short: it holds " + position + " of its " + size + " values");
    }
  }

  public double next() throws IOException {
    requireNext();
    position++;
    return transposed == null ? value() : transposed[(int) position - 1];
  }

  /** All the values that are left. */
  public double[] rest() throws IOException {
    Limit.ARRAY_VALUES.check(left());
    List<double[]> blocks = new ArrayList<>(); // Grows, in case the header lies.
    int length = (int) left();
    forEach(
        (block, count) -> {
          blocks.add(Arrays.copyOf(block, count));
          Heap.checkHalf(2 * Double.BYTES * position);
        });
    DoubleBuffer values = DoubleBuffer.allocate(length);
    blocks.forEach(values::put);
    return values.array();
  }

  /** Passes on all the values that are left. */
  public void forEach(NumberSink values) throws IOException {
    double[] block = new double[(int) Math.min(left(), NumberSink.BLOCK)];
    while (position < size) {
      requireNext();
      int count = (int) Math.min(left(), block.length);
      if (transposed == null) {
        count = Math.min(count, buffer.remaining() / width);
        field.reals(buffer, buffer.position(), block, count);
        buffer.position(buffer.position() + count * width);
      } else {
        System.arraycopy(transposed, (int) position, block, 0, count);
      }
      position += count;
      values.accept(block, count);
    }
  }

  /** Whether a float holds each value exactly. */
  public boolean fitsFloats() {
    return width <= (field.kind() == 'f' ? Float.BYTES : Short.BYTES);
  }

  private double value() {
    int at = buffer.position();
    buffer.position(at + width);
    return field.real(buffer, at);
  }

  /** The value of a number in half precision, whose sign has been extended. */
  public static double half(int bits) {
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    double magnitude;
    if (exponent == 31) {
      magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    } else {
      magnitude = exponent == 0 ? fraction * 0x1p-24 : Math.scalb(1024.0 + fraction, exponent - 25);
    }
    return bits < 0 ? -magnitude : magnitude;
  }

  private double[] transpose() throws IOException {
    double[] stored = rest();
    double[] values = new double[stored.length];
    for (int from = 0; from < stored.length; from++) {
      long to = 0;
      long rest = from;
      for (long axis : shape()) {
        to = to * axis + rest % axis;
        rest /= axis;
      }
      values[(int) to] = stored[from];
    }
    position = 0;
    return values;
  }
}
