package spikejoule.trace.event;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.jhdf.filter.Filter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/** Unpacks Blosc 1, the HDF5 filter that DSEC uses. jHDF loads this class as a service. */
public final class BloscFilter implements Filter {
  private static final int HEADER_BYTES = 16;
  private static final int CHUNK_BYTES_SETTING = 3;
  private static final int BYTE_SHUFFLE = 1;
  private static final int COPIED = 1 << 1;
  private static final int BIT_SHUFFLE = 1 << 2;
  private static final int NOT_SPLIT = 1 << 4;

  // A block is split into one stream for each byte of a value, within these sizes.
  private static final int MOST_SPLITS = 16;
  private static final int FEWEST_SPLIT_VALUES = 128;

  @Override
  public int getId() {
    return 32001;
  }

  @Override
  public String getName() {
    return "blosc";
  }

  @Override
  public byte[] decode(byte[] chunk, int[] settings) {
    ByteBuffer in = ByteBuffer.wrap(chunk).order(LITTLE_ENDIAN);
    // HDF5 stores a chunk as it is where Blosc cannot shrink it, and jHDF ignores the flag that
    // says so.
    if (settings.length > CHUNK_BYTES_SETTING
        && chunk.length == settings[CHUNK_BYTES_SETTING]
        && (chunk.length < HEADER_BYTES
            || in.getInt(4) != chunk.length
            || in.getInt(12) != chunk.length)) {
      return chunk;
    }
    int flags = in.get(2) & 0xFF;
    int width = Math.max(1, in.get(3) & 0xFF);
    Limit.PACKET_BYTES.check(Integer.toUnsignedLong(in.getInt(4)), "a Blosc chunk");
    byte[] out = new byte[in.getInt(4)];
    if ((flags & COPIED) != 0) {
      in.get(HEADER_BYTES, out);
      return out;
    }
    int blockBytes = in.getInt(8);
    if (blockBytes <= 0) {
      throw new BadInputException("a Blosc chunk is damaged");
    }
    for (int from = 0, number = 0; from < out.length; number++) {
      byte[] block = new byte[Math.min(blockBytes, out.length - from)];
      boolean split =
          (flags & NOT_SPLIT) == 0
              && block.length == blockBytes
              && width <= MOST_SPLITS
              && blockBytes / width >= FEWEST_SPLIT_VALUES;
      in.position(in.getInt(HEADER_BYTES + Integer.BYTES * number));
      int length = split ? block.length / width : block.length;
      for (int part = 0; part < (split ? width : 1); part++) {
        unpack(flags >> 5, chunk, in, block, part * length, length);
      }
      unshuffle(flags, width, block, out, from);
      from += block.length;
    }
    return out;
  }

  private static void unpack(
      int codec, byte[] chunk, ByteBuffer in, byte[] out, int from, int length) {
    int size = in.getInt();
    ByteBuffer packed = in.slice(in.position(), size);
    int start = in.position();
    in.position(start + size);
    if (size == length) {
      packed.get(out, from, length);
      return;
    }
    int unpacked =
        switch (codec) {
          case 0 -> bloscLz(packed, out, from);
          case 1 -> new Lz4Decompressor().decompress(chunk, start, size, out, from, length);
          case 2 -> new SnappyDecompressor().decompress(chunk, start, size, out, from, length);
          case 3 -> inflate(new ByteArrayInputStream(chunk, start, size), out, from, length);
          case 4 -> new ZstdDecompressor().decompress(chunk, start, size, out, from, length);
          default -> throw new BadInputException("a Blosc chunk uses the unknown codec " + codec);
        };
    if (unpacked != length) {
      throw new BadInputException("a Blosc chunk is damaged");
    }
  }

  private static int inflate(InputStream packed, byte[] out, int from, int length) {
    try (InputStream in = new InflaterInputStream(packed)) {
      return in.readNBytes(out, from, length);
    } catch (IOException e) {
      throw new BadInputException("a Blosc chunk is damaged", e);
    }
  }

  /** Blosc's own codec. A control byte under 32 counts literals, and any other begins a match. */
  private static int bloscLz(ByteBuffer in, byte[] out, int from) {
    int at = from;
    while (in.hasRemaining()) {
      int control = in.get() & (at == from ? 31 : 0xFF);
      if (control < 32) {
        in.get(out, at, control + 1);
        at += control + 1;
      } else {
        long length = (control >> 5) + 2L;
        for (int more = control >> 5 == 7 ? 255 : 0; more == 255; length += more) {
          more = in.get() & 0xFF;
        }
        int distance = (control & 31) << 8 | (in.get() & 0xFF);
        distance += 1 + (distance == 0x1FFF ? in.getChar() : 0);
        for (; length > 0; length--, at++) {
          out[at] = out[at - distance];
        }
      }
    }
    return at - from;
  }

  private static void unshuffle(int flags, int width, byte[] block, byte[] out, int from) {
    System.arraycopy(block, 0, out, from, block.length); // A last partial value is not shuffled.
    int values = block.length / width;
    if ((flags & BYTE_SHUFFLE) != 0) {
      for (int plane = 0; plane < width; plane++) {
        for (int i = 0; i < values; i++) {
          out[from + i * width + plane] = block[plane * values + i];
        }
      }
    } else if ((flags & BIT_SHUFFLE) != 0 && values % 8 == 0) {
      Arrays.fill(out, from, from + values * width, (byte) 0);
      for (int plane = 0; plane < 8 * width; plane++) {
        for (int i = 0; i < values; i++) {
          int bit = block[plane * (values / 8) + i / 8] >> (i % 8) & 1;
          out[from + i * width + plane / 8] |= (byte) (bit << (plane % 8));
        }
      }
    }
  }
}
