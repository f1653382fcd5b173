package spikejoule.trace.event;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;

/**
 * The root table of a flatbuffer. Fields are found through its vtable, since writers lay them out
 * differently and leave out defaults. A damaged one throws {@link IndexOutOfBoundsException}.
 */
final class FlatbufferTable {
  private final ByteBuffer bytes;
  private final int table;
  private final int vtable;

  /** The buffer begins at {@code start}. */
  FlatbufferTable(ByteBuffer bytes, int start) {
    this.bytes = bytes.order(LITTLE_ENDIAN);
    table = start + bytes.getInt(start);
    vtable = table - bytes.getInt(table);
  }

  /** Where a field is, or 0 if it is left out. */
  private int position(int field) {
    int entry = 4 + 2 * field;
    int offset = entry < bytes.getChar(vtable) ? bytes.getChar(vtable + entry) : 0;
    return offset == 0 ? 0 : table + offset;
  }

  int getInt(int field, int unset) {
    return position(field) == 0 ? unset : bytes.getInt(position(field));
  }

  long getLong(int field, long unset) {
    return position(field) == 0 ? unset : bytes.getLong(position(field));
  }

  /** The bytes of a vector or a string. */
  ByteBuffer vector(int field, int elementBytes) {
    if (position(field) == 0) {
      return ByteBuffer.allocate(0);
    }
    int start = position(field) + bytes.getInt(position(field));
    long length = Integer.toUnsignedLong(bytes.getInt(start)) * elementBytes;
    return bytes
        .slice(start + Integer.BYTES, (int) Math.min(length, Integer.MAX_VALUE))
        .order(LITTLE_ENDIAN);
  }
}
