package spikejoule.trace.event;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import spikejoule.io.NpyHeader;
import spikejoule.io.NpyReader;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** Reads events from NumPy records, rows of four numbers, or an archive of column arrays. */
public final class ArrayEvents implements EventTable.Rows {
  private final List<NpyReader> arrays;
  private final ReaderNotes notes;
  private final int perRow;
  private long rows;

  private ArrayEvents(List<NpyReader> arrays, int perRow, ReaderNotes notes) {
    this.arrays = arrays;
    this.perRow = perRow;
    this.notes = notes;
  }

  /** Whether plain numbers of this shape could be events. */
  public static boolean hasFourColumns(NpyHeader header) {
    return header.shape().size() == 2 && header.shape().get(1) == 4;
  }

  /** Those of an archive's arrays that are columns of events; none if it holds something else. */
  public static List<String> columnsAmong(List<String> names) {
    EventColumns columns = EventColumns.named(names);
    return columns == null || (columns.y() == EventColumns.NONE && columns.p() == EventColumns.NONE)
        ? List.of()
        : IntStream.range(0, names.size()).filter(columns::uses).mapToObj(names::get).toList();
  }

  static Recording open(ByteInput bytes, ReadOptions options, ReaderNotes notes)
      throws IOException {
    InputStream in = bytes.stream();
    NpyHeader header = NpyHeader.read(in);
    List<NpyReader> array = List.of(new NpyReader(in, header));
    if (header.hasRecords()) {
      List<String> names = header.fields().stream().map(NpyHeader.Field::name).toList();
      // Fields that are no numbers are padding, or at any rate no coordinates.
      return new EventTable(new ArrayEvents(array, 0, notes), names.size(), names, options, notes)
          .recording("NumPy records", null, null);
    } else if (!hasFourColumns(header)) {
      throw new BadInputException(
          "an array of shape %s holds no events: expected records, or four columns"
              .formatted(header.shape()));
    }
    EventTable table =
        new EventTable(new ArrayEvents(array, 4, notes), 4, List.of(), options, notes);
    boolean gesture = table.columns().order().equals("x,y,p,t"); // As tonic stores DVS Gesture.
    return table.recording("NumPy rows", null, gesture ? TimestampUnit.MILLISECOND : null);
  }

  /** {@code streams} are the arrays called {@code names}. */
  public static Recording open(
      List<String> names, List<InputStream> streams, ReadOptions options, ReaderNotes notes)
      throws IOException {
    List<NpyReader> arrays = new ArrayList<>();
    for (InputStream stream : streams) {
      arrays.add(new NpyReader(stream));
    }
    List<Long> lengths = arrays.stream().map(NpyReader::left).toList();
    if (Set.copyOf(lengths).size() > 1) {
      throw new BadInputException("the arrays " + names + " differ in length: " + lengths);
    }
    return new EventTable(new ArrayEvents(arrays, 1, notes), names.size(), names, options, notes)
        .recording("NumPy columns", null, null);
  }

  @Override
  public boolean next(double[] row) throws IOException {
    for (int i = 0; i < (perRow == 0 ? 1 : row.length); i++) {
      NpyReader array = arrays.get(perRow == 1 ? i : 0);
      if (!array.hasNext()) {
        if (array.left() > 0) {
          notes.warn(
              "cut short: it holds %s, and its header promises %s"
                  .formatted(
                      Words.count(rows, "whole event"),
                      array.header().size() / Math.max(1, perRow)));
        }
        return false;
      } else if (perRow == 0) {
        array.nextRecord(row);
      } else {
        row[i] = array.next();
      }
    }
    rows++;
    return true;
  }

  @Override
  public String place() {
    return "event " + (rows - 1);
  }
}
