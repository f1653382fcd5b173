package spikejoule.io;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.support.Limit;

/** Reads a NumPy {@code .npy} or an IDX stream in C order. It leaves the stream open. */
public final class NpyReader {
  private final InputStream in;
  private final NpyHeader header;
  private final NpyHeader.Field[] fields;
  private final int width;
  private final long size;
  private final ByteBuffer buffer;
  private long position;

  /** The whole array, if it is stored in Fortran order. */
  private double @Nullable [] transposed;

  /** Reads the header, and refuses an array of records. */
  public NpyReader(InputStream in) throws IOException {
    this(in, NpyHeader.read(in));
    if (header.hasRecords()) {
      throw new BadInputException("the array holds records, and plain numbers are needed");
    }
  }

  /** Reads an array of numbers or records, whose header has been read already. */
  public NpyReader(InputStream in, NpyHeader header) throws IOException {
    this.in = in;
    this.header = header;
    fields = header.fields().toArray(NpyHeader.Field[]::new);
    width = header.width();
    size = header.size();
    buffer = ByteBuffer.allocate((1 << 16) / width * width).limit(0);
    if (header.fortran() && header.shape().size() > 1 && !header.hasRecords()) {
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

  /** How many numbers or records have not been read. */
  public long left() {
    return size - position;
  }

  /** False at the array's end, and where the file is cut short before it. */
  public boolean hasNext() throws IOException {
    if (position < size && transposed == null && !buffer.hasRemaining()) {
      buffer.limit(in.readNBytes(buffer.array(), 0, buffer.capacity())).position(0);
    }
    return position < size && (transposed != null || buffer.remaining() >= width);
  }

  public double next() throws IOException {
    if (!hasNext()) {
      throw new BadInputException(
          "the file is cut short: it holds " + position + " of its " + size + " values");
    }
    position++;
    return transposed == null ? value(fields[0]) : transposed[(int) position - 1];
  }

  /** Reads a record, after {@link #hasNext}. A field that is no number gives NaN. */
  public void nextRecord(double[] values) {
    position++;
    for (int i = 0; i < fields.length; i++) {
      values[i] = value(fields[i]);
    }
  }

  /** All the values that are left. */
  public double[] rest() throws IOException {
    Limit.ARRAY_VALUES.check(left());
    DoubleStream.Builder values = DoubleStream.builder(); // Grows, in case the header lies.
    while (position < size) {
      values.add(next());
      if (position % (1 << 20) == 0) {
        Heap.checkHalf(2 * Double.BYTES * position);
      }
    }
    return values.build().toArray();
  }

  /** Passes on all the values that are left. */
  public void forEach(DoubleConsumer values) throws IOException {
    NpyHeader.Field field = fields[0];
    while (position < size) {
      values.accept(next());
      for (int ready = transposed == null ? (int) Math.min(left(), buffer.remaining() / width) : 0;
          ready > 0;
          ready--, position++) {
        values.accept(value(field));
      }
    }
  }

  /** Whether a float holds each value exactly. */
  public boolean fitsFloats() {
    return width <= (fields[0].kind() == 'f' ? Float.BYTES : Short.BYTES);
  }

  private double value(NpyHeader.Field field) {
    buffer.order(field.bigEndian() ? BIG_ENDIAN : LITTLE_ENDIAN);
    boolean signed = field.kind() == 'i';
    boolean real = field.kind() == 'f';
    boolean number = signed || real || field.kind() == 'u' || field.kind() == 'b';
    return switch (number ? field.width() : 0) {
      case 1 -> signed ? buffer.get() : buffer.get() & 0xFF;
      case 2 -> real ? half(buffer.getShort()) : signed ? buffer.getShort() : buffer.getChar();
      case 4 ->
          real
              ? buffer.getFloat()
              : (double) (signed ? buffer.getInt() : buffer.getInt() & 0xFFFFFFFFL);
      case 8 -> real ? buffer.getDouble() : wide(buffer.getLong(), signed);
      default -> {
        buffer.position(buffer.position() + field.width());
        yield Double.NaN;
      }
    };
  }

  private static double wide(long bits, boolean signed) {
    return signed || bits >= 0 ? (double) bits : bits + 0x1p64;
  }

  private static double half(int bits) {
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
