package spikejoule.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Encodes values for another process, whose {@link BinaryReader} reads them in the same order. */
public final class BinaryWriter {
  private ByteBuffer bytes = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);

  private ByteBuffer reserve(int more) {
    if (bytes.remaining() < more) {
      int capacity = Math.max(size() + more, 2 * size());
      bytes = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(bytes.flip());
    }
    return bytes;
  }

  /** Writes a zigzag varint, so that -64 to 63 take one byte. */
  public BinaryWriter whole(long value) {
    reserve(10);
    long bits = value << 1 ^ value >> 63;
    for (; bits >>> 7 != 0; bits >>>= 7) {
      bytes.put((byte) (bits | 0x80));
    }
    bytes.put((byte) bits);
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
    reserve(Float.BYTES).putFloat(value);
    return this;
  }

  public BinaryWriter doubles(double[] values) {
    whole(values.length);
    DoubleStream.of(values).forEach(value -> reserve(Double.BYTES).putDouble(value));
    return this;
  }

  public BinaryWriter bytes(byte[] values) {
    whole(values.length);
    reserve(values.length).put(values);
    return this;
  }

  public BinaryWriter text(String value) {
    return bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public int size() {
    return bytes.position();
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes.array(), size());
  }
}
