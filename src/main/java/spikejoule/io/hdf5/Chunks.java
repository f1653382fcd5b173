package spikejoule.io.hdf5;

import static spikejoule.io.Hdf5Access.damaged;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;

/** The elements of a data set that is stored as a grid of equal chunks. Thread-safe. */
final class Chunks {
  // The flags of a layout of version 4 or 5.
  private static final int EDGES_UNFILTERED = 1;
  private static final int SINGLE_IS_FILTERED = 2;

  /** A slab with fewer bytes is not worth several threads. */
  private static final int PARALLEL_BYTES = 1 << 19;

  /** Each thread holds a chunk, so larger ones are unpacked one at a time. */
  private static final int PARALLEL_CHUNK_BYTES = 1 << 21;

  private final Storage storage;
  private final Dataspace space;
  private final int elementBytes;
  private final FilterPipeline filters;
  private final int flags;
  private final int[] shape;
  private final int chunkBytes;
  private final ChunkIndex index;

  /** Reads the rest of a layout message, after its class. */
  Chunks(Fields layout, int version, Dataspace space, int elementBytes, FilterPipeline filters) {
    this.storage = layout.storage();
    this.space = space;
    this.elementBytes = elementBytes;
    this.filters = filters;
    boolean old = version < 4;
    flags = old ? 0 : layout.u8();
    shape = new int[space.shape().size()];
    if (version >= 3 && layout.u8() != shape.length + 1) {
      throw damaged("its chunks have the wrong number of axes");
    }
    long tree = old ? layout.address() : Storage.UNDEFINED;
    int width = old ? Integer.BYTES : layout.u8();
    double bytes = elementBytes;
    for (int axis = 0; axis < shape.length; axis++) {
      long length = layout.unsigned(width);
      if (length <= 0) {
        throw damaged("its chunks have no size");
      }
      bytes *= (double) length;
      shape[axis] = (int) length;
    }
    if (layout.unsigned(width) != elementBytes) {
      throw damaged("its chunks hold elements of the wrong size");
    } else if (bytes >= 0x1p30) {
      throw new BadInputException("its chunks hold 1 GiB or more; store it in smaller ones");
    }
    chunkBytes = (int) bytes;
    index =
        old
            ? ChunkIndex.ofOldTree(storage, tree, shape)
            : ChunkIndex.read(layout, (flags & SINGLE_IS_FILTERED) != 0, space, shape, chunkBytes);
  }

  int[] shape() {
    return shape;
  }

  int chunkBytes() {
    return chunkBytes;
  }

  /** The part of the grid that a slab touches. */
  private Box grid(Box slab) {
    Box grid = new Box(new long[shape.length], new long[shape.length]);
    for (int axis = 0; axis < shape.length; axis++) {
      long last = slab.start()[axis] + slab.shape()[axis] - 1;
      grid.start()[axis] = slab.start()[axis] / shape[axis];
      grid.shape()[axis] = last / shape[axis] - grid.start()[axis] + 1;
    }
    return grid;
  }

  private static long[] place(Box grid, long number) {
    long[] place = grid.start().clone();
    long rest = number;
    for (int axis = place.length - 1; axis >= 0; axis--) {
      place[axis] += rest % grid.shape()[axis];
      rest /= grid.shape()[axis];
    }
    return place;
  }

  boolean hasGaps(Box slab) {
    Box grid = grid(slab);
    return LongStream.range(0, grid.size()).anyMatch(i -> index.find(place(grid, i)) == null);
  }

  /** Copies a slab, and leaves the bytes of chunks that were never written as they are. */
  void read(Box slab, byte[] into) {
    Box grid = grid(slab);
    LongStream numbers = LongStream.range(0, grid.size());
    boolean parallel = into.length >= PARALLEL_BYTES && chunkBytes <= PARALLEL_CHUNK_BYTES;
    (parallel ? numbers.parallel() : numbers).forEach(i -> copy(place(grid, i), slab, into));
  }

  /** The bytes of a slab that is exactly one written chunk, which need no copy; otherwise null. */
  byte @Nullable [] exactly(Box slab) {
    Box grid = grid(slab);
    boolean one = grid.size() == 1 && slab.size() * elementBytes == chunkBytes;
    return one ? unpack(grid.start()) : null;
  }

  private Box box(long[] place) {
    Box box = new Box(new long[shape.length], new long[shape.length]);
    for (int axis = 0; axis < shape.length; axis++) {
      box.start()[axis] = place[axis] * shape[axis];
      box.shape()[axis] = shape[axis];
    }
    return box;
  }

  /** Null if the chunk was never written. */
  private byte @Nullable [] unpack(long[] place) {
    ChunkIndex.Chunk chunk = index.find(place);
    if (chunk == null) {
      return null;
    } else if (chunk.storedBytes() > FilterPipeline.mostPacked(chunkBytes)) {
      throw damaged("a chunk is larger than its values");
    }
    boolean raw =
        (flags & EDGES_UNFILTERED) != 0
            && IntStream.range(0, shape.length)
                .anyMatch(axis -> (place[axis] + 1) * shape[axis] > space.shape().get(axis));
    byte[] stored = storage.bytes(chunk.address(), chunk.storedBytes());
    return raw ? stored : filters.unpack(stored, chunk.skipped(), chunkBytes);
  }

  private void copy(long[] place, Box slab, byte[] into) {
    byte[] bytes = unpack(place);
    if (bytes == null) {
      return;
    }
    slab.copyFrom(
        box(place),
        elementBytes,
        (from, to, count) -> {
          if (from + count > bytes.length) {
            throw damaged("a chunk holds too few values");
          }
          System.arraycopy(bytes, (int) from, into, to, count);
        });
  }
}
