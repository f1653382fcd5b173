package spikejoule.trace.event;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfInvalidPathException;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import spikejoule.io.Hdf5Access;
import spikejoule.io.TextTable;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/** Reads DSEC's HDF5 layout, one long recording, and SHD's, many short ones. Thread-safe. */
public final class Hdf5Events implements Closeable {
  private static final SensorSize SHD_CHANNELS = new SensorSize(700, 1);
  private static final int BATCH = 1 << 16;

  private final Path file;
  private final HdfFile hdf;
  private final Map<String, Dataset> datasets = new HashMap<>();

  private Hdf5Events(Path file, HdfFile hdf) {
    this.file = file;
    this.hdf = hdf;
  }

  public static Hdf5Events open(Path file) throws IOException {
    return new Hdf5Events(file, Hdf5Access.reading(file, () -> new HdfFile(file)));
  }

  private synchronized <T> T reading(BadInputException.Work<T> work) throws IOException {
    return Hdf5Access.reading(file, work);
  }

  private boolean has(String name) {
    return hdf.getChildren().containsKey(name);
  }

  private Dataset dataset(String path) {
    try {
      return datasets.computeIfAbsent(path, hdf::getDatasetByPath);
    } catch (HdfInvalidPathException e) {
      throw new BadInputException(
          "an HDF5 file, but laid out as neither SHD nor DSEC: it lacks /" + path, e);
    }
  }

  /** Whether it holds many samples. */
  public boolean isCollection() throws IOException {
    return reading(() -> has("spikes"));
  }

  /** Each sample's label. */
  public List<@Nullable String> labels() throws IOException {
    return reading(this::readLabels);
  }

  private List<@Nullable String> readLabels() throws IOException {
    long count = dataset("spikes/times").getSize();
    Limit.SAMPLES.check(count);
    new ExpansionLimit().add(Files.size(file), 16 * count); // Each takes 16 bytes, unless packed.
    IntToDoubleFunction numbers = has("labels") ? numbers(slice("labels", 0, (int) count)) : null;
    List<@Nullable String> labels = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      labels.add(numbers == null ? null : Words.number(numbers.applyAsDouble(i)));
    }
    return labels;
  }

  /** One of SHD's samples. Its seconds are widened and then truncated, as tonic does. */
  public Recording sample(int index, ReaderNotes notes) throws IOException {
    EventBatch events = reading(() -> spikes(index));
    notes.assume("SHD's 700 channels (--sensor)");
    Deque<EventBatch> left = new ArrayDeque<>(List.of(events));
    return new Recording("SHD HDF5", SHD_CHANNELS, false, true, left::poll);
  }

  private EventBatch spikes(int sample) {
    Object times = Array.get(slice("spikes/times", sample, 1), 0);
    Object units = Array.get(slice("spikes/units", sample, 1), 0);
    int count = Array.getLength(times);
    if (count != Array.getLength(units)) {
      throw new BadInputException("its times and units differ in length");
    }
    IntToDoubleFunction seconds = numbers(times);
    IntToDoubleFunction channels = numbers(units);
    EventBatch events = new EventBatch();
    for (int i = 0; i < count; i++) {
      long time = TimestampUnit.MICROSECOND.rounded(Math.floor(seconds.applyAsDouble(i) * 1e6));
      events.add(time, (int) channels.applyAsDouble(i), 0, 0);
    }
    return events;
  }

  /** DSEC's events. */
  public Recording whole() throws IOException {
    return reading(() -> new Recording("DSEC HDF5", null, new Dsec()));
  }

  private Object slice(String path, long from, int count) {
    return dataset(path).getData(new long[] {from}, new int[] {count});
  }

  private static IntToDoubleFunction numbers(Object array) {
    if (array instanceof int[] ints) {
      return i -> ints[i];
    } else if (array instanceof long[] longs) {
      return i -> (double) longs[i];
    } else if (array instanceof Number[] boxed) {
      return i -> boxed[i].doubleValue();
    } else if (array instanceof String[] flags) {
      return i -> TextTable.parse(flags[i]);
    }
    return i -> Array.getDouble(array, i);
  }

  private final class Dsec implements EventStream {
    private static final List<String> COLUMNS =
        List.of("events/t", "events/x", "events/y", "events/p");

    private final EventBatch events = new EventBatch();
    private final long count = dataset("events/t").getSize();
    private final long offset;
    private final int batch;
    private long done;

    Dsec() throws IOException {
      int chunk = 1;
      for (String name : COLUMNS) {
        Dataset column = dataset(name);
        if (column.getSize() != count || column.getDimensionsAsLong().length != 1) {
          throw new BadInputException("/" + name + " is not a column as long as /events/t");
        } else if (column instanceof ChunkedDataset chunked) {
          chunk = Math.max(chunk, chunked.getChunkDimensions()[0]);
        }
      }
      Limit.PACKET_BYTES.check((double) chunk * Long.BYTES, "a chunk");
      new ExpansionLimit()
          .add(Files.size(file), (long) Math.min(1e18, (double) Long.BYTES * count));
      batch = Math.max(1, BATCH / chunk) * chunk; // Whole chunks, so that none is unpacked twice.
      Object stored = has("t_offset") ? dataset("t_offset").getData() : Long.valueOf(0);
      double first =
          stored instanceof Number one ? one.doubleValue() : numbers(stored).applyAsDouble(0);
      offset = TimestampUnit.MICROSECOND.rounded(first);
    }

    @Override
    public @Nullable EventBatch next() throws IOException {
      return done == count ? null : reading(this::read);
    }

    private EventBatch read() {
      int size = (int) Math.min(batch, count - done);
      List<IntToDoubleFunction> columns =
          COLUMNS.stream().map(name -> numbers(slice(name, done, size))).toList();
      events.keep(0);
      for (int i = 0; i < size; i++) {
        events.add(
            offset + TimestampUnit.MICROSECOND.rounded(columns.get(0).applyAsDouble(i)),
            (int) columns.get(1).applyAsDouble(i),
            (int) columns.get(2).applyAsDouble(i),
            columns.get(3).applyAsDouble(i) > 0 ? 1 : 0);
      }
      done += size;
      return events;
    }
  }

  @Override
  public void close() {
    hdf.close();
  }
}
