package spikejoule.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import spikejoule.chip.Mesh;
import spikejoule.cost.StepCost;
import spikejoule.cost.StepDetail;
import spikejoule.io.OutputFile;
import spikejoule.support.Words;

/**
 * Writes each core's work, step by step, in the JSON trace format that Perfetto and Chrome open.
 */
public final class CoreTimeline implements Consumer<StepCost> {
  /** About 80 MB. */
  private static final int MOST_EVENTS = 1_000_000;

  private static final int FORMAT = 1;

  private final OutputFile file;
  private final Mesh mesh;

  /** When each track is free: the chip's steps, then each core as a sender and as a receiver. */
  private long[] free = new long[0];

  private double now;
  private long events;

  public CoreTimeline(OutputFile file, Mesh mesh) {
    this.file = file;
    this.mesh = mesh;
    file.write(
        out ->
            out.write(
                "{\"format\":"
                    + FORMAT
                    + ",\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n"
                    + name("process", 0, "chip")));
  }

  private static String name(String kind, int track, String name) {
    return "{\"ph\":\"M\",\"name\":\""
        + kind
        + "_name\",\"pid\":1,\"tid\":"
        + (track + 1)
        + ",\"args\":{\"name\":\""
        + name
        + "\"}}";
  }

  @Override
  public void accept(StepCost step) {
    if (events >= MOST_EVENTS) {
      return;
    }
    StepDetail detail = step.detail();
    StringBuilder text = new StringBuilder();
    if (free.length == 0) {
      free = new long[1 + 2 * detail.cores()];
      text.append(",\n").append(name("thread", 0, "steps"));
      for (int track = 1; track < free.length; track++) {
        text.append(",\n")
            .append(
                name(
                    "thread",
                    track,
                    "core "
                        + mesh.address(detail.core((track - 1) / 2))
                        + (track % 2 == 1 ? " neurons" : " synapses")));
      }
    }
    slice(
        text,
        0,
        step.time().bound(),
        step.time().total(),
        ",\"args\":{\"sample\":"
            + step.sample()
            + ",\"step\":"
            + step.step()
            + ",\"spikes\":"
            + step.breakdown().spikes()
            + "}");
    for (int place = 0; place < detail.cores(); place++) {
      slice(text, 1 + 2 * place, "neurons", detail.sendingSeconds(place), "");
      slice(text, 2 + 2 * place, "synapses", detail.receivingSeconds(place), "");
    }
    now += step.poweredSeconds();
    file.write(out -> out.append(text));
  }

  /**
   * Times are whole nanoseconds, as Perfetto keeps them, so that a track's slices never overlap.
   */
  private void slice(StringBuilder text, int track, String name, double seconds, String more) {
    long start = Math.max(free[track], Math.round(now * 1e9));
    long length = (long) (seconds * 1e9 + 1e-6);
    if (length > 0) {
      free[track] = start + length;
      events++;
      text.append(",\n{\"ph\":\"X\",\"name\":\"")
          .append(name)
          .append("\",\"pid\":1,\"tid\":")
          .append(track + 1)
          .append(",\"ts\":")
          .append(BigDecimal.valueOf(start, 3))
          .append(",\"dur\":")
          .append(BigDecimal.valueOf(length, 3))
          .append(more)
          .append('}');
    }
  }

  /** Ends the file, and returns a warning if it was cut short. */
  public List<String> finish() {
    file.write(out -> out.write("\n]}\n"));
    return events < MOST_EVENTS
        ? List.of()
        : List.of("the timeline stops after " + Words.count(MOST_EVENTS, "slice") + " of work");
  }
}
