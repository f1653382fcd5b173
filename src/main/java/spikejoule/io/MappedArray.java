package spikejoule.io;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import spikejoule.support.BadInputException;
import spikejoule.support.FileNames;

/**
 * A large array of numbers outside the heap, in a temporary file that has no name and so cannot be
 * left behind. The space returns when this is collected. Immutable.
 */
public final class MappedArray {
  /** Smaller arrays are not worth a file. */
  private static final int FEWEST = 1 << 18;

  /** A buffer holds under 2 GiB. */
  private static final int PART_BITS = 27;

  private final ByteBuffer[] parts;
  private final int size;
  private final boolean single;
  private final long zeros;
  private final boolean finite;

  /** Gives all the values, in order. */
  public interface Filler {
    void fill(NumberSink values) throws IOException;
  }

  private MappedArray(ByteBuffer[] parts, int size, boolean single, long zeros, boolean finite) {
    this.zeros = zeros;
    this.finite = finite;
    this.parts = parts;
    this.size = size;
    this.single = single;
  }

  /** Whether this many values are worth a file, and the temporary folder has room for them. */
  public static boolean suits(long size) {
    File folder = TempFiles.temporary().toFile();
    return size >= FEWEST && folder.canWrite() && folder.getUsableSpace() > 2 * Double.BYTES * size;
  }

  /** {@code single} says that a float holds every value exactly. */
  public static MappedArray of(int size, boolean single, Filler filler) throws IOException {
    int width = single ? Float.BYTES : Double.BYTES;
    try (FileChannel file =
        FileChannel.open(
            Files.createTempFile("spikejoule-", ".values"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      Writer writer = new Writer(file, single);
      filler.fill(writer);
      ByteBuffer[] parts = new ByteBuffer[((size - 1) >> PART_BITS) + 1];
      for (int part = 0; part < parts.length; part++) {
        long first = (long) part << PART_BITS;
        long bytes = Math.min(size - first, 1 << PART_BITS) * width;
        parts[part] =
            file.map(FileChannel.MapMode.READ_ONLY, first * width, bytes)
                .order(ByteOrder.nativeOrder());
      }
      return new MappedArray(parts, size, single, writer.zeros, writer.finite);
    }
  }

  /** Writes the values to the file, and notes what the readers will ask about them. */
  private static final class Writer implements NumberSink {
    private final FileChannel file;
    private final boolean single;
    private final float[] floats = new float[BLOCK];
    private final ByteBuffer buffer =
        ByteBuffer.allocate(BLOCK * Double.BYTES).order(ByteOrder.nativeOrder());
    long zeros;
    boolean finite = true;

    Writer(FileChannel file, boolean single) {
      this.file = file;
      this.single = single;
    }

    @Override
    public void accept(double[] block, int count) {
      inspect(block, count);
      if (single) {
        buffer.clear().limit(count * Float.BYTES).asFloatBuffer().put(floats, 0, count);
      } else {
        buffer.clear().limit(count * Double.BYTES).asDoubleBuffer().put(block, 0, count);
      }
      try {
        while (buffer.hasRemaining()) {
          file.write(buffer);
        }
      } catch (IOException e) {
        throw BadInputException.of(e)
            .in("cannot keep its values in " + FileNames.text(TempFiles.temporary()));
      }
    }

    private void inspect(double[] block, int count) {
      for (int i = 0; i < count; i++) {
        floats[i] = (float) block[i];
        if (block[i] == 0) {
          zeros++;
        } else if (!Float.isFinite(floats[i])) {
          finite = false;
        }
      }
    }
  }

  public int size() {
    return size;
  }

  public long zeros() {
    return zeros;
  }

  /** Whether every value is finite in single precision. */
  public boolean finite() {
    return finite;
  }

  public double at(int index) {
    ByteBuffer part = parts[index >>> PART_BITS];
    int offset = index & ((1 << PART_BITS) - 1);
    return single ? part.getFloat(offset * Float.BYTES) : part.getDouble(offset * Double.BYTES);
  }

  /** Fills an array with the values from an index on, in single precision. */
  public void read(int from, float[] into) {
    for (int done = 0; done < into.length; ) {
      ByteBuffer part = parts[(from + done) >>> PART_BITS];
      int offset = (from + done) & ((1 << PART_BITS) - 1);
      int count = Math.min(into.length - done, (1 << PART_BITS) - offset);
      if (single) {
        part.asFloatBuffer().get(offset, into, done, count);
      } else {
        double[] doubles = new double[count];
        part.asDoubleBuffer().get(offset, doubles);
        for (int i = 0; i < count; i++) {
          into[done + i] = (float) doubles[i];
        }
      }
      done += count;
    }
  }
}
