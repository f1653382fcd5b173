package spikejoule.io.hdf5;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static spikejoule.io.Hdf5Access.damaged;

import io.jhdf.checksum.ChecksumUtils;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import spikejoule.io.Hdf5Access;
import spikejoule.support.BadInputException;
import spikejoule.support.FileNames;
import spikejoule.support.Limit;

/**
 * The bytes of one HDF5 file, by address. Addresses count from the superblock, which follows any
 * user block. The blocks of metadata that were used last are kept. Thread-safe.
 */
final class Storage implements Closeable {
  /** The address of something that was never written. */
  static final long UNDEFINED = -1;

  static final int CHECKSUM_BYTES = 4;

  private static final int CACHE_BYTES = 1 << 21;

  /** The JDK copies each read through a buffer of its size outside the heap, and keeps that. */
  private static final int READ_BYTES = 1 << 20;

  private record Extent(long address, long length) {
    // Each chunk's lookup compares these, and a record's own methods are slow until compiled.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Extent that && address == that.address && length == that.length;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(address);
    }
  }

  private final Path path;
  private final FileChannel channel;
  private final long base;
  private final long size;
  private final int addressBytes;
  private final int lengthBytes;
  private final long root;
  private final Map<Extent, byte[]> cache = new LinkedHashMap<>(16, 0.75f, true);
  private long cachedBytes;

  /** This file and those that its links have led to, which all share the map. */
  private final Map<Path, Storage> files;

  private Storage(Path path, FileChannel channel, Map<Path, Storage> files) throws IOException {
    this.path = path;
    this.channel = channel;
    this.files = files;
    base = Hdf5Access.superblock(channel);
    if (base < 0) {
      throw damaged("it has no signature");
    }
    size = channel.size() - base;
    byte[] start = bytes(8, 8);
    int version = start[0];
    if (version < 0 || version > 3) {
      throw new BadInputException("its HDF5 superblock has the unknown version " + version);
    }
    addressBytes = start[version < 2 ? 5 : 1];
    lengthBytes = start[version < 2 ? 6 : 2];
    if (addressBytes < 2 || addressBytes > 8 || lengthBytes < 2 || lengthBytes > 8) {
      throw damaged("its superblock is unreadable");
    }
    int rootField = version < 2 ? 24 + 4 * version + 5 * addressBytes : 12 + 3 * addressBytes;
    root = fields(rootField, addressBytes).address();
  }

  static Storage open(Path path) throws IOException {
    return open(path, new HashMap<>());
  }

  private static Storage open(Path path, Map<Path, Storage> files) throws IOException {
    FileChannel channel = FileChannel.open(path);
    try {
      Storage storage = new Storage(path, channel, files);
      files.put(path.toRealPath(), storage);
      return storage;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** The file that an external link names. It is closed with this one. */
  Storage linked(String name) {
    return BadInputException.within(
        "a link to the file " + name,
        () -> {
          Path other = FileNames.sibling(path, name).toRealPath();
          if (!Files.isRegularFile(other) || !Hdf5Access.isHdf5(other)) {
            throw new BadInputException("it is not an HDF5 file");
          }
          synchronized (files) {
            Storage known = files.get(other);
            return known == null ? open(other, files) : known;
          }
        });
  }

  long root() {
    return root;
  }

  long size() {
    return size;
  }

  int addressBytes() {
    return addressBytes;
  }

  int lengthBytes() {
    return lengthBytes;
  }

  void checkHolds(long address, long length) {
    if (address < 0 || length < 0 || length > size - address) {
      throw damaged("it points to byte " + Long.toUnsignedString(address + length) + " of " + size);
    }
  }

  void read(long address, byte[] into, int from, int length) {
    checkHolds(address, length);
    try {
      for (int done = 0; done < length; ) {
        ByteBuffer part = ByteBuffer.wrap(into, from + done, Math.min(READ_BYTES, length - done));
        int count = channel.read(part, base + address + done);
        if (count < 0) {
          throw damaged("it became shorter while it was read");
        }
        done += count;
      }
    } catch (IOException e) {
      throw BadInputException.of(e);
    }
  }

  byte[] bytes(long address, long length) {
    checkHolds(address, length);
    byte[] bytes = new byte[Math.toIntExact(length)];
    read(address, bytes, 0, bytes.length);
    return bytes;
  }

  /** A stretch of metadata. */
  Fields fields(long address, long length) {
    return cached(address, length, false);
  }

  /** A stretch of metadata that is followed by its checksum. */
  Fields checked(long address, long length) {
    return cached(address, length, true);
  }

  private synchronized Fields cached(long address, long length, boolean checked) {
    Extent extent = new Extent(address, length + (checked ? CHECKSUM_BYTES : 0));
    byte[] bytes = cache.get(extent);
    if (bytes == null) {
      checkHolds(address, length);
      Limit.PACKET_BYTES.check(length, "a block of HDF5 metadata");
      bytes = bytes(address, extent.length());
      if (checked) {
        verify(bytes, address);
      }
      for (Iterator<Extent> oldest = cache.keySet().iterator(); cachedBytes > CACHE_BYTES; ) {
        cachedBytes -= cost(oldest.next());
        oldest.remove();
      }
      cache.put(extent, bytes);
      cachedBytes += cost(extent);
    }
    return new Fields(this, ByteBuffer.wrap(bytes, 0, (int) length));
  }

  /** The bytes of a block, and roughly those of its entry in the cache. */
  private static long cost(Extent extent) {
    return extent.length() + 100;
  }

  private static void verify(byte[] block, long address) {
    int end = block.length - CHECKSUM_BYTES;
    int stored = ByteBuffer.wrap(block).order(LITTLE_ENDIAN).getInt(end);
    if (stored != ChecksumUtils.checksum(Arrays.copyOf(block, end))) {
      throw damaged("the checksum of the block at byte " + address + " is wrong");
    }
  }

  /** Whether the block at this address begins with these four letters. */
  boolean begins(long address, String signature) {
    return new String(bytes(address, signature.length()), ISO_8859_1).equals(signature);
  }

  @Override
  public void close() {
    synchronized (files) {
      files.values().forEach(file -> CloseHelper.quietClose(file.channel)); // They were only read.
    }
  }
}
