package spikejoule.trace.event;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.Arrays;
import net.jpountz.xxhash.XXHashFactory;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * Unpacks an LZ4 frame into one array, so that a match can reach back into earlier blocks. AEDAT 4
 * links its blocks so, and lz4-java's frame stream refuses that. Not thread-safe.
 */
final class Lz4Frame {
  private static final int MAGIC = 0x184D2204;
  private static final int BLOCK_CHECKSUMS = 1 << 4;
  private static final int CONTENT_SIZE = 1 << 3;
  private static final int CONTENT_CHECKSUM = 1 << 2;
  private static final int SHORTEST_MATCH = 4;

  private byte[] out = new byte[1 << 16];
  private int size;

  /** The result holds until the next call. A damaged frame may also run off its buffer. */
  ByteBuffer unpack(byte[] frame) {
    ByteBuffer in = ByteBuffer.wrap(frame).order(LITTLE_ENDIAN);
    if (in.getInt() != MAGIC) {
      throw new BadInputException("it is not an LZ4 frame");
    }
    int flags = in.get();
    in.get(new byte[(flags & CONTENT_SIZE) == 0 ? 2 : 10]);
    size = 0;
    for (int header; (header = in.getInt()) != 0; ) {
      ByteBuffer block = in.slice(in.position(), header & Integer.MAX_VALUE).order(LITTLE_ENDIAN);
      in.position(in.position() + block.limit());
      if ((flags & BLOCK_CHECKSUMS) != 0) {
        check(in.getInt(), frame, block.arrayOffset(), block.limit());
      }
      if (header < 0) {
        literals(block, block.limit());
      } else {
        sequences(block);
      }
    }
    if ((flags & CONTENT_CHECKSUM) != 0) {
      check(in.getInt(), out, 0, size);
    }
    return ByteBuffer.wrap(out, 0, size);
  }

  private static void check(int checksum, byte[] bytes, int from, int length) {
    if (XXHashFactory.safeInstance().hash32().hash(bytes, from, length, 0) != checksum) {
      throw new BadInputException("its LZ4 checksum is wrong");
    }
  }

  private void sequences(ByteBuffer block) {
    while (block.hasRemaining()) {
      int token = block.get() & 0xFF;
      literals(block, length(block, token >> 4));
      if (block.hasRemaining()) {
        int distance = block.getChar();
        int length = length(block, token & 15) + SHORTEST_MATCH;
        if (distance == 0 || distance > size) {
          throw new BadInputException("its LZ4 data is damaged");
        }
        reserve(length);
        for (int end = size + length; size < end; size++) {
          out[size] = out[size - distance];
        }
      }
    }
  }

  private static int length(ByteBuffer block, int first) {
    int length = first;
    for (int more = first == 15 ? 255 : 0; more == 255; length += more) {
      more = block.get() & 0xFF;
      Limit.PACKET_BYTES.check(length);
    }
    return length;
  }

  private void literals(ByteBuffer block, int length) {
    reserve(length);
    block.get(out, size, length);
    size += length;
  }

  private void reserve(int more) {
    if (size + more > out.length) {
      Limit.PACKET_BYTES.check(size + more);
      out = Arrays.copyOf(out, (int) Math.min(2L * (size + more), Limit.PACKET_BYTES.most()));
    }
  }
}
