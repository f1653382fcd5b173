package spikejoule.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import spikejoule.chip.Mesh;
import spikejoule.cost.StepCost;
import spikejoule.cost.StepDetail;
import spikejoule.io.OutputFile;
import spikejoule.support.Words;

/** Writes each core's work per step in the JSON trace format that Perfetto and Chrome open. */
public final class CoreTimeline implements Consumer<StepCost> {
  /** About 80 MB. */
  private static final int MOST_EVENTS = 1_000_000;

  private static final int FORMAT = 1;

  private final OutputFile file;
  private final Mesh mesh;

  /** When each track is free: the chip's steps, then each core as a sender and as a receiver. */
  private long[] freeAt = new long[0];

  private double now;
  private long events;

  public CoreTimeline(OutputFile file, Mesh mesh) {
    this.file = file;
    this.mesh = mesh;
    String start = "{\"format\":" + FORMAT + ",\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n";
    file.write(out -> out.write(start + name("process", 0, "chip")));
  }

  private static String name(String kind, int track, String name) {
    return "{\"ph\":\"M\",\"name\":\"%s_name\",\"pid\":1,\"tid\":%s,\"args\":{\"name\":\"%s\"}}"
        .formatted(kind, track + 1, name);
  }

  @Override
  public void accept(StepCost step) {
    if (events >= MOST_EVENTS) {
      return;
    }
    StepDetail detail = step.detail();
    StringBuilder text = new StringBuilder();
    if (freeAt.length == 0) {
      freeAt = new long[1 + 2 * detail.cores()];
      text.append(",\n").append(name("thread", 0, "steps"));
      for (int index = 0; index < detail.cores(); index++) {
        String core = "core " + mesh.address(detail.core(index));
        text.append(",\n").append(name("thread", 1 + 2 * index, core + " neurons"));
        text.append(",\n").append(name("thread", 2 + 2 * index, core + " synapses"));
      }
    }
    String args = ",\"args\":{\"sample\":" + step.sample() + ",\"step\":" + step.step();
    args += ",\"spikes\":" + step.breakdown().spikes() + "}";
    slice(text, 0, step.time().bound(), step.time().total(), args);
    for (int index = 0; index < detail.cores(); index++) {
      slice(text, 1 + 2 * index, "neurons", detail.sendingSeconds(index), "");
      slice(text, 2 + 2 * index, "synapses", detail.receivingSeconds(index), "");
    }
    now += step.poweredSeconds();
    file.write(out -> out.append(text));
  }

  /** Rounds to whole nanoseconds, as Perfetto does, so that a track's slices never overlap. */
  private void slice(StringBuilder text, int track, String name, double seconds, String more) {
    long start = Math.max(freeAt[track], Math.round(now * 1e9));
    long length = (long) (seconds * 1e9 + 1e-6);
    if (length > 0) {
      freeAt[track] = start + length;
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
