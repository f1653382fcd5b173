package spikejoule.io;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Bytes being written for another process. A {@link BinaryReader} reads them in the same order. */
public final class BinaryWriter {
  private byte[] bytes = new byte[64];
  private int size;

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * size));
    }
  }

  /** Seven bits a byte, with the sign lowest, so that -64 to 63 take one byte. */
  public BinaryWriter whole(long value) {
    reserve(10);
    long bits = value << 1 ^ value >> 63;
    for (; bits >>> 7 != 0; bits >>>= 7) {
      bytes[size++] = (byte) (bits | 0x80);
    }
    bytes[size++] = (byte) bits;
    return this;
  }

  public BinaryWriter flag(boolean value) {
    return whole(value ? 1 : 0);
  }

  @SuppressWarnings("EnumOrdinal") // Both ends run the same version.
  public BinaryWriter choice(Enum<?> value) {
    return whole(value.ordinal());
  }

  public BinaryWriter single(float value) {
    return fixed(Float.floatToRawIntBits(value), Float.BYTES);
  }

  private BinaryWriter fixed(long bits, int width) {
    reserve(width);
    for (int i = 0; i < width; i++) {
      bytes[size++] = (byte) (bits >> (8 * i));
    }
    return this;
  }

  public BinaryWriter doubles(double[] values) {
    whole(values.length);
    DoubleStream.of(values)
        .forEach(value -> fixed(Double.doubleToRawLongBits(value), Double.BYTES));
    return this;
  }

  public BinaryWriter bytes(byte[] values) {
    whole(values.length);
    reserve(values.length);
    System.arraycopy(values, 0, bytes, size, values.length);
    size += values.length;
    return this;
  }

  public BinaryWriter text(String value) {
    return bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public int size() {
    return size;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }
}
