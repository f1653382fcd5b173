package spikejoule.trace.event;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfInvalidPathException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.io.Hdf5Access;
import spikejoule.io.TextTable;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/** The HDF5 layouts of DSEC, one long recording, and of SHD, many short ones. Thread-safe. */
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
    return reading(
        () -> {
          long count = dataset("spikes/times").getSize();
          Limit.SAMPLES.check(count);
          // Each takes 16 bytes of the file, unless they are packed.
          new ExpansionLimit().add(Files.size(file), 16 * count);
          List<@Nullable String> labels = new ArrayList<>(Collections.nCopies((int) count, null));
          if (has("labels")) {
            IntToDoubleFunction numbers = numbers(slice("labels", 0, (int) count));
            IntStream.range(0, (int) count)
                .forEach(i -> labels.set(i, Words.number(numbers.applyAsDouble(i))));
          }
          return labels;
        });
  }

  /** One of SHD's samples. Its seconds are widened and then truncated, as tonic does. */
  public Recording sample(int index, ReaderNotes notes) throws IOException {
    EventBatch events =
        reading(
            () -> {
              Object times = java.lang.reflect.Array.get(slice("spikes/times", index, 1), 0);
              Object units = java.lang.reflect.Array.get(slice("spikes/units", index, 1), 0);
              int count = java.lang.reflect.Array.getLength(times);
              if (count != java.lang.reflect.Array.getLength(units)) {
                throw new BadInputException("its times and units differ in length");
              }
              IntToDoubleFunction seconds = numbers(times);
              IntToDoubleFunction channels = numbers(units);
              EventBatch all = new EventBatch();
              for (int i = 0; i < count; i++) {
                all.add(
                    TimestampUnit.MICROSECOND.rounded(Math.floor(seconds.applyAsDouble(i) * 1e6)),
                    (int) channels.applyAsDouble(i),
                    0,
                    0);
              }
              return all;
            });
    notes.assume("SHD's 700 channels (--sensor)");
    Deque<EventBatch> left = new ArrayDeque<>(List.of(events));
    return new Recording("SHD HDF5", SHD_CHANNELS, false, true, left::poll);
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
    return i -> java.lang.reflect.Array.getDouble(array, i);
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
      Object first = has("t_offset") ? dataset("t_offset").getData() : Long.valueOf(0);
      offset =
          TimestampUnit.MICROSECOND.rounded(
              first instanceof Number number
                  ? number.doubleValue()
                  : numbers(first).applyAsDouble(0));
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
