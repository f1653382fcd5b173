package spikejoule.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

/** Decodes what a {@link BinaryWriter} wrote, in the same order. Not thread-safe. */
public final class BinaryReader {
  private final ByteBuffer bytes;

  public BinaryReader(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public boolean hasMore() {
    return bytes.hasRemaining();
  }

  public long whole() {
    long bits = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      bits |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return bits >>> 1 ^ -(bits & 1);
      }
    }
  }

  public int integer() {
    return Math.toIntExact(whole());
  }

  /** Reads a list's length, and refuses one that is more than the bytes that are left. */
  public int length() {
    return Objects.checkIndex(integer(), bytes.remaining() + 1);
  }

  public boolean flag() {
    return whole() != 0;
  }

  public <E extends Enum<E>> E choice(Class<E> type) {
    return type.getEnumConstants()[integer()];
  }

  public float single() {
    return bytes.getFloat();
  }

  public double[] doubles() {
    double[] values = new double[length()];
    Arrays.setAll(values, i -> bytes.getDouble());
    return values;
  }

  public byte[] bytes() {
    byte[] values = new byte[length()];
    bytes.get(values);
    return values;
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }
}
