package spikejoule.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * The header of a NumPy array or an IDX file: the type, shape and order of its values.
 *
 * @param fields those of a record; one with no name for an array of plain numbers
 */
public record NpyHeader(List<Field> fields, List<Long> shape, boolean fortran) {
  public static final String MAGIC = "\u0093NUMPY";

  private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*True");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]{0,999})\\)");
  private static final Set<String> NUMBERS =
      Set.of("b1", "u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", "f8");
  private static final Map<Integer, String> IDX_TYPES =
      Map.of(8, "u1", 9, "i1", 11, "i2", 12, "i4", 13, "f4", 14, "f8");

  /**
   * A value of a record.
   *
   * @param kind NumPy's letter for its type
   * @param width in bytes
   * @param title NumPy's second name for it, or empty
   * @param unit the unit of a date or duration, such as {@code us}; otherwise empty
   */
  public record Field(
      String name, char kind, int width, boolean bigEndian, String title, String unit) {
    Field(String name, char kind, int width, boolean bigEndian) {
      this(name, kind, width, bigEndian, "", "");
    }

    Field named(String other) {
      return new Field(other, kind, width, bigEndian, title, unit);
    }

    public boolean isNumber() {
      return NUMBERS.contains(String.valueOf(kind) + width);
    }

    public ByteOrder order() {
      return bigEndian ? ByteOrder.BIG_ENDIAN : LITTLE_ENDIAN;
    }

    /** The integer at this place in a buffer that has the field's {@link #order}. */
    public long whole(ByteBuffer bytes, int at) {
      boolean signed = kind == 'i';
      return switch (width) {
        case 1 -> signed ? bytes.get(at) : bytes.get(at) & 0xFF;
        case 2 -> signed ? bytes.getShort(at) : bytes.getChar(at);
        case 4 -> signed ? bytes.getInt(at) : Integer.toUnsignedLong(bytes.getInt(at));
        default -> bytes.getLong(at);
      };
    }

    /** The same for a number of any type. */
    public double real(ByteBuffer bytes, int at) {
      if (kind == 'f') {
        return width == 4
            ? bytes.getFloat(at)
            : width == 8 ? bytes.getDouble(at) : NpyReader.half(bytes.getShort(at));
      }
      long bits = whole(bytes, at);
      return kind == 'i' || bits >= 0 ? (double) bits : bits + 0x1p64;
    }

    /** Copies {@code count} numbers that follow each other, as {@link #real} gives them. */
    public void reals(ByteBuffer bytes, int at, double[] into, int count) {
      ByteBuffer own = bytes.slice(at, count * width).order(order());
      if (kind == 'f' && width == Double.BYTES) {
        own.asDoubleBuffer().get(into, 0, count);
      } else if (kind == 'f' && width == Float.BYTES) {
        float[] floats = new float[count];
        own.asFloatBuffer().get(floats);
        for (int i = 0; i < count; i++) {
          into[i] = floats[i];
        }
      } else {
        for (int i = 0; i < count; i++) {
          into[i] = real(own, i * width);
        }
      }
    }
  }

  /** Whether a file that begins so is in the IDX format of MNIST. */
  public static boolean isIdx(String head) {
    return head.length() >= 8
        && head.startsWith("\0\0")
        && IDX_TYPES.containsKey((int) head.charAt(2))
        && head.charAt(3) >= 1
        && head.charAt(3) <= 4
        && head.charAt(4) == 0;
  }

  public static NpyHeader read(InputStream in) throws IOException {
    byte[] start = in.readNBytes(8);
    String head = InputFile.head(start);
    if (isIdx(head)) {
      return idx(start, in);
    } else if (!head.startsWith(MAGIC) || start.length < 8) {
      throw new BadInputException("not a NumPy .npy array");
    }
    byte[] length = Arrays.copyOf(exactly(in, start[6] == 1 ? 2 : 4), Long.BYTES);
    long bytes = ByteBuffer.wrap(length).order(LITTLE_ENDIAN).getLong();
    Limit.ARRAY_HEADER_BYTES.check(bytes);
    String text = new String(exactly(in, (int) bytes), start[6] < 3 ? ISO_8859_1 : UTF_8);
    Matcher axes = SHAPE.matcher(text);
    if (!axes.find()) {
      throw new BadInputException("the .npy header is damaged");
    }
    return checked(NpyFields.parse(text), axes.group(1), FORTRAN.matcher(text).find());
  }

  private static NpyHeader idx(byte[] start, InputStream in) throws IOException {
    ByteBuffer axes =
        ByteBuffer.allocate(4 * start[3]).put(start, 4, 4).put(exactly(in, 4 * start[3] - 4));
    String type = requireNonNull(IDX_TYPES.get((int) start[2]));
    String shape =
        IntStream.range(0, start[3])
            .mapToObj(axis -> String.valueOf(axes.getInt(4 * axis)))
            .collect(Collectors.joining(","));
    return checked(
        List.of(new Field("", type.charAt(0), type.charAt(1) - '0', true)), shape, false);
  }

  private static NpyHeader checked(List<Field> fields, String axes, boolean fortran) {
    try {
      List<Long> shape =
          Stream.of(axes.split(",", -1))
              .filter(axis -> !axis.isBlank())
              .map(axis -> Integer.parseUnsignedInt(axis.strip().replace("L", "")))
              .map(Integer::toUnsignedLong)
              .toList();
      Limit.NESTING.check(shape.size());
      NpyHeader header = new NpyHeader(fields, shape, fortran);
      Limit.FILE_VALUES.check(header.size());
      return header;
    } catch (NumberFormatException | ArithmeticException e) {
      throw new BadInputException("the header gives an impossible shape (" + axes + ")", e);
    }
  }

  private static byte[] exactly(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new BadInputException("the file is cut short inside its header");
    }
    return bytes;
  }

  public boolean hasRecords() {
    return fields.size() > 1 || !fields.get(0).name().isEmpty();
  }

  /** How many numbers or records the array holds. */
  public long size() {
    return shape.stream().reduce(1L, Math::multiplyExact);
  }

  /** The bytes of one number or record, padding included. */
  public int width() {
    return fields.stream().mapToInt(Field::width).sum();
  }
}
