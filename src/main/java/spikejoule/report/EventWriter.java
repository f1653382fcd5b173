package spikejoule.report;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Locale;
import spikejoule.io.NpyWriter;
import spikejoule.io.OutputFile;
import spikejoule.trace.RecordingTools;
import spikejoule.trace.event.EventBatch;

/** Writes events as CSV, or as a NumPy array of records with the fields that tonic uses. */
public final class EventWriter implements RecordingTools.Sink {
  private static final String FIELDS = "[('t', '<i8'), ('x', '<u2'), ('y', '<u2'), ('p', '|u1')]";
  private static final int RECORD_BYTES = 13;

  private final OutputFile file;
  private final boolean csv;
  private long count;

  public EventWriter(OutputFile file, boolean csv) {
    this.file = file;
    this.csv = csv;
    file.writeBytes(out -> out.write(csv ? "t,x,y,p\n".getBytes(UTF_8) : header()));
  }

  /** Equally long for any count, so that it can be written again at the end. */
  private byte[] header() {
    return NpyWriter.header(FIELDS, String.format(Locale.ROOT, "%19d,", count));
  }

  @Override
  public void accept(EventBatch batch) {
    count += batch.size();
    StringBuilder text = new StringBuilder();
    ByteBuffer records =
        ByteBuffer.allocate(csv ? 0 : RECORD_BYTES * batch.size()).order(LITTLE_ENDIAN);
    for (int e = 0; e < batch.size(); e++) {
      if (csv) {
        text.append(batch.micros(e))
            .append(',')
            .append(batch.x(e))
            .append(',')
            .append(batch.y(e))
            .append(',')
            .append(batch.polarity(e))
            .append('\n');
      } else {
        records
            .putLong(batch.micros(e))
            .putChar((char) batch.x(e))
            .putChar((char) batch.y(e))
            .put((byte) batch.polarity(e));
      }
    }
    file.writeBytes(out -> out.write(csv ? text.toString().getBytes(UTF_8) : records.array()));
  }

  public void commit() {
    if (!csv) {
      file.rewriteStart(header());
    }
    file.commit();
  }
}
