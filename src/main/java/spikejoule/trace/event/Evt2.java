package spikejoule.trace.event;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;

/** Reads Prophesee's EVT 2.0, and EVT 2.1, which adds a mask of 32 pixels to each word. */
final class Evt2 extends RecordDecoder {
  private static final int TIME_HIGH = 8;

  /** What a record is made of, in the order of the file. */
  enum WordLayout {
    SINGLE,
    MASK_FIRST,
    MASK_LAST
  }

  private final WordLayout words;

  /** Negative until the first time-high word; events before it have no known time. */
  private long high = -1;

  Evt2(ByteInput in, WordLayout words) {
    super(in, words == WordLayout.SINGLE ? 4 : 8, LITTLE_ENDIAN);
    this.words = words;
  }

  @Override
  void decode(ByteBuffer buffer) {
    int mask = words == WordLayout.MASK_FIRST ? buffer.getInt() : 1;
    int word = buffer.getInt();
    mask = words == WordLayout.MASK_LAST ? buffer.getInt() : mask;
    int type = word >>> 28;
    if (type == TIME_HIGH) {
      high = unwrap(word & 0xFFFFFFF, 28) << 6;
    } else if (type <= 1 && high >= 0) {
      for (; mask != 0; mask &= mask - 1) {
        events.add(
            high | (word >> 22 & 0x3F),
            (word >> 11 & 0x7FF) + Integer.numberOfTrailingZeros(mask),
            word & 0x7FF,
            type);
      }
    }
  }
}
