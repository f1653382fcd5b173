package spikejoule.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.InputFile;
import spikejoule.support.Limit;

/** Reads the numbers of a NumPy {@code .npy} stream in C order. It leaves the stream open. */
public final class NpyReader {
  static final String MAGIC = "\u0093NUMPY";
  private static final int MOST_HEADER_BYTES = 1 << 20;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([a-zA-Z])(\\d{0,4})[^'\"]*['\"]");
  private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*True");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]*)\\)");
  private static final Set<String> TYPES =
      Set.of("b1", "u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", "f8");

  private final InputStream in;
  private final List<Long> shape = new ArrayList<>();
  private final char kind;
  private final int width;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);
  private final long size;
  private long position;

  /** The whole array, if it is stored in Fortran order. */
  private double @Nullable [] transposed;

  public NpyReader(InputStream in) throws IOException {
    this.in = in;
    String header = header();
    Matcher type = TYPE.matcher(header);
    Matcher axes = SHAPE.matcher(header);
    if (!axes.find() || !header.contains("descr")) {
      throw new BadInputException("the .npy header is damaged");
    } else if (!type.find()) {
      throw new BadInputException("the array holds records, and plain numbers are needed");
    } else if (type.group(2).equals("O")) {
      throw new BadInputException("the array holds pickled Python objects, which are never loaded");
    } else if (!TYPES.contains(type.group(2) + type.group(3))) {
      throw new BadInputException(
          "the array's type '" + type.group(2) + type.group(3) + "' is not a real number");
    }
    kind = type.group(2).charAt(0);
    width = Integer.parseInt(type.group(3));
    buffer.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    try {
      for (String axis : axes.group(1).split(",", -1)) {
        if (!axis.isBlank()) {
          shape.add((long) Integer.parseUnsignedInt(axis.strip().replace("L", "")) & 0xFFFFFFFFL);
        }
      }
      Limit.NESTING.check(shape.size());
      size = shape.stream().reduce(1L, Math::multiplyExact);
    } catch (NumberFormatException | ArithmeticException e) {
      throw new BadInputException(
          "the .npy header gives an impossible shape (" + axes.group(1) + ")", e);
    }
    if (FORTRAN.matcher(header).find()) {
      transposed = transpose();
    }
  }

  private String header() throws IOException {
    byte[] start = in.readNBytes(8);
    if (!InputFile.head(start).startsWith(MAGIC) || start.length < 8) {
      throw new BadInputException("not a NumPy .npy array");
    }
    byte[] length = Arrays.copyOf(exactly(start[6] == 1 ? 2 : 4), 8);
    long bytes = ByteBuffer.wrap(length).order(ByteOrder.LITTLE_ENDIAN).getLong();
    if (bytes > MOST_HEADER_BYTES) {
      throw new BadInputException("the .npy header claims to be " + bytes + " bytes long");
    }
    return new String(exactly((int) bytes), UTF_8);
  }

  private byte[] exactly(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new BadInputException("the file is cut short inside its header");
    }
    return bytes;
  }

  public List<Long> shape() {
    return shape;
  }

  /** The bytes of one value. */
  public int width() {
    return width;
  }

  public double next() throws IOException {
    return transposed == null ? stored() : transposed[(int) position++];
  }

  /** All the values that are left. */
  public double[] rest() throws IOException {
    Limit.ARRAY_VALUES.check(size - position);
    DoubleStream.Builder values = DoubleStream.builder(); // Grows, in case the header lies.
    while (position < size) {
      values.add(next());
    }
    return values.build().toArray();
  }

  private double stored() throws IOException {
    if (buffer.remaining() < width) {
      buffer.limit(in.readNBytes(buffer.array(), 0, buffer.capacity())).position(0);
      if (buffer.remaining() < width) {
        throw new BadInputException(
            "the file is cut short: it holds " + position + " of its " + size + " values");
      }
    }
    position++;
    boolean signed = kind == 'i';
    return switch (width) {
      case 1 -> signed ? buffer.get() : buffer.get() & 0xFF;
      case 2 ->
          kind == 'f' ? half(buffer.getShort()) : signed ? buffer.getShort() : buffer.getChar();
      case 4 ->
          kind == 'f'
              ? buffer.getFloat()
              : (double) (signed ? buffer.getInt() : buffer.getInt() & 0xFFFFFFFFL);
      default -> kind == 'f' ? buffer.getDouble() : wide(buffer.getLong(), signed);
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
      for (long axis : shape) {
        to = to * axis + rest % axis;
        rest /= axis;
      }
      values[(int) to] = stored[from];
    }
    position = 0;
    return values;
  }
}
