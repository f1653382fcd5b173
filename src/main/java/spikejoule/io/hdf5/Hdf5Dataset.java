package spikejoule.io.hdf5;

import static spikejoule.io.Hdf5Access.damaged;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spikejoule.io.NumberSink;
import spikejoule.support.BadInputException;

/**
 * An array in an HDF5 file. It is read in slabs: some rows along one axis, with the whole of every
 * other axis. Nothing is kept between reads. Thread-safe.
 */
public final class Hdf5Dataset extends Hdf5Object {
  private static final int COMPACT = 0;
  private static final int CONTIGUOUS = 1;
  private static final int CHUNKED = 2;
  private static final int NEWEST_LAYOUT = 5;
  private static final int HAS_FILL_VALUE = 32;

  /** A slab is about this large, unless a row of chunks is larger. */
  private static final int SLAB_BYTES = 1 << 18;

  /** With this many at a time, the chunks of a whole data set are worth several threads. */
  private static final int SLABS_AT_ONCE = 8;

  /**
   * Where the elements lie: in the header, in chunks, or else in one stretch at an address.
   *
   * @param fill what an element that was never written holds; empty for zero
   */
  @SuppressWarnings("ArrayRecordComponent") // Layouts are never compared.
  private record Layout(
      @Nullable Fields compact, @Nullable Chunks chunks, long address, byte[] fill) {}

  private final Hdf5Type type;
  private final Dataspace space;
  private @Nullable Layout layout;

  Hdf5Dataset(String path, ObjectHeader header) {
    super(path, header);
    type = Hdf5Type.read(header.get(ObjectHeader.DATATYPE));
    space = Dataspace.read(header.get(ObjectHeader.DATASPACE));
  }

  public Hdf5Type type() {
    return type;
  }

  /** Empty for a scalar. */
  public List<Long> shape() {
    return space.shape();
  }

  /** How many elements it holds. */
  public long size() {
    return space.size();
  }

  /** The size of the file that holds it. */
  public long fileBytes() {
    return header.storage().size();
  }

  /** The bytes in a chunk once it is unpacked, or 0 if it has no chunks. */
  public long chunkBytes() {
    Chunks chunks = layout().chunks();
    return chunks == null ? 0 : chunks.chunkBytes();
  }

  /** The bytes of one row along an axis. */
  public double rowBytes(int axis) {
    return (double) size() / Math.max(1, shape().get(axis)) * type.bytes();
  }

  /** How many rows to read at a time along an axis, so that no chunk is unpacked twice. */
  public int slabRows(int axis) {
    Chunks chunks = layout().chunks();
    int unit = chunks == null ? 1 : chunks.shape()[axis];
    return unit * (int) Math.max(1, SLAB_BYTES / Math.max(1, rowBytes(axis)) / unit);
  }

  /** Whether some of a slab was never written, and so reads as the fill value. */
  public boolean hasGaps(int axis, long from, long rows) {
    Layout stored = layout();
    Chunks chunks = stored.chunks();
    return chunks == null
        ? stored.compact() == null && stored.address() == Storage.UNDEFINED
        : chunks.hasGaps(slab(axis, from, rows));
  }

  public Hdf5Array read() {
    return read(slab(-1, 0, 0));
  }

  /** Reads a slab. It ends early where the axis does. */
  public Hdf5Array read(int axis, long from, long rows) {
    return read(slab(axis, from, rows));
  }

  /** Passes on all its numbers in C order, with few of them in memory at a time. */
  public void forEach(NumberSink values) {
    int axis = 0;
    while (axis < shape().size() - 1 && shape().get(axis) == 1) {
      axis++;
    }
    boolean scalar = shape().isEmpty();
    long rows = scalar ? 1 : slabRows(axis);
    rows *= scalar || rows * rowBytes(axis) > 2 * SLAB_BYTES ? 1 : SLABS_AT_ONCE;
    for (long from = 0; from < (scalar ? size() : shape().get(axis)); from += rows) {
      Hdf5Array slab = scalar ? read() : read(axis, from, rows);
      slab.forEach(values);
    }
  }

  private Box slab(int axis, long from, long rows) {
    Box box = Box.of(shape());
    if (axis >= 0) {
      box.start()[axis] = from;
      box.shape()[axis] = Math.min(rows, shape().get(axis) - from);
    }
    return box;
  }

  private Hdf5Array read(Box slab) {
    Layout stored = layout();
    return BadInputException.within(
        path(),
        () -> {
          long count = size() == 0 ? 0 : slab.size();
          if ((double) count * type.bytes() > Integer.MAX_VALUE - 8) {
            throw new BadInputException(
                "over 2 GiB of it would have to be read at once; store it in smaller chunks");
          }
          byte[] bytes = count == 0 ? new byte[0] : bytes(stored, slab, (int) count * type.bytes());
          return new Hdf5Array(type, count, new Fields(header.storage(), ByteBuffer.wrap(bytes)));
        });
  }

  private byte[] bytes(Layout stored, Box slab, int length) {
    Fields compact = stored.compact();
    Chunks chunks = stored.chunks();
    long address = stored.address();
    if (address != Storage.UNDEFINED) {
      header.storage().checkHolds(address, length);
    }
    byte[] chunk = chunks == null ? null : chunks.exactly(slab);
    if (chunk != null) {
      return chunk;
    }
    byte[] bytes = new byte[length];
    for (int at = 0; stored.fill().length > 0 && at < length; at += type.bytes()) {
      System.arraycopy(stored.fill(), 0, bytes, at, type.bytes());
    }
    Box all = Box.of(shape());
    if (chunks != null) {
      chunks.read(slab, bytes);
    } else if (compact != null) {
      slab.copyFrom(
          all,
          type.bytes(),
          (from, to, count) ->
              compact.copy().skip(from).take(count).buffer().get(bytes, to, count));
    } else if (address != Storage.UNDEFINED) {
      slab.copyFrom(
          all,
          type.bytes(),
          (from, to, count) -> header.storage().read(address + from, bytes, to, count));
    }
    return bytes;
  }

  private synchronized Layout layout() {
    if (layout == null) {
      layout = BadInputException.within(path(), this::readLayout);
    }
    return layout;
  }

  private Layout readLayout() {
    Fields in = header.get(ObjectHeader.LAYOUT);
    int version = in.u8();
    if (version > NEWEST_LAYOUT) {
      throw new BadInputException(
          "its layout has version %s, which is newer than those that can be read; write it with"
                  .formatted(version)
              + " libver='earliest'");
    } else if (header.has(ObjectHeader.EXTERNAL_FILES)) {
      throw elsewhere("external raw files");
    }
    // Before version 3, every kind of layout lists the axes, and one more for an element's bytes.
    int axes = version < 3 ? in.u8() : 0;
    int kind = in.u8();
    in.skip(version < 3 ? 5 : 0);
    return switch (kind) {
      case COMPACT ->
          new Layout(
              in.take(version < 3 ? in.skip(4L * axes).u32() : in.u16()),
              null,
              Storage.UNDEFINED,
              fill());
      case CONTIGUOUS -> new Layout(null, null, in.address(), fill());
      case CHUNKED -> {
        FilterPipeline filters = new FilterPipeline(header.find(ObjectHeader.FILTERS));
        Chunks chunks = new Chunks(in, version, space, type.bytes(), filters);
        yield new Layout(null, chunks, Storage.UNDEFINED, fill());
      }
      default -> throw elsewhere("other data sets, as it is virtual");
    };
  }

  private static BadInputException elsewhere(String where) {
    return new BadInputException(
        "its values lie in %s, which is not supported; copy them into a plain data set"
            .formatted(where));
  }

  private byte[] fill() {
    Fields in = header.find(ObjectHeader.FILL_VALUE);
    boolean stated;
    if (in == null) {
      in = header.find(ObjectHeader.OLD_FILL_VALUE);
      stated = true;
    } else {
      stated = in.u8() < 3 ? in.skip(2).u8() != 0 : (in.u8() & HAS_FILL_VALUE) != 0;
    }
    byte[] value = in != null && stated ? in.bytes(in.u32()) : new byte[0];
    if (value.length != 0 && value.length != type.bytes()) {
      throw damaged("its fill value is not of its type");
    }
    return Arrays.equals(value, new byte[value.length]) ? new byte[0] : value;
  }
}
