package spikejoule.cluster;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spikejoule.core.SectionActivity;
import spikejoule.core.VisitEstimate;
import spikejoule.core.Window;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;

/**
 * Encodes the windows, spikes and reports that cross between processes. A spike takes a byte or two
 * for the distance from the address before it, and nothing for a payload of 1.
 */
public final class MessageCodec {
  private MessageCodec() {}

  /** Writes a packet's steps from {@code from} on. */
  public static BinaryWriter write(Packet packet, int from, BinaryWriter out) {
    out.flag(packet.graded()).whole(packet.steps() - from);
    int[] addresses = packet.addresses();
    float[] payloads = packet.payloads();
    for (int step = from; step < packet.steps(); step++) {
      int first = packet.start(step);
      int end = packet.start(step + 1);
      boolean ones = true;
      for (int word = first; word < end; word++) {
        ones &= payloads[word] == 1;
      }
      out.whole(ones ? end - first : first - end);
      for (int word = first, last = 0; word < end; last = addresses[word++]) {
        out.whole(addresses[word] - last);
        if (!ones) {
          out.single(payloads[word]);
        }
      }
    }
    return out;
  }

  /** Reads steps onto the end of {@code earlier}, or into a new buffer if that is null. */
  public static SpikeBuffer read(BinaryReader in, @Nullable SpikeBuffer earlier) {
    boolean graded = in.flag();
    int steps = in.length();
    SpikeBuffer buffer = earlier == null ? new SpikeBuffer(steps, 0, graded) : earlier;
    for (; steps > 0; steps--) {
      int words = in.integer();
      for (int left = Math.abs(words), address = 0; left > 0; left--) {
        address += in.integer();
        buffer.add(address, words > 0 ? 1 : in.single());
      }
      buffer.endStep();
    }
    return buffer;
  }

  /** A worker that takes no input is sent only its length. The steps' times are not sent. */
  static BinaryWriter write(Window window, boolean withInput, BinaryWriter out) {
    out.whole(window.id()).whole(window.firstStep()).flag(window.last());
    SpikeBuffer silence = new SpikeBuffer(window.steps(), 0, false);
    IntStream.range(0, window.steps()).forEach(step -> silence.endStep());
    return write(withInput ? window.input() : silence.packet(), 0, out);
  }

  static Window window(BinaryReader in) {
    return new Window(
        in.whole(), in.integer(), in.flag(), read(in, null).packet(), step -> -1, null);
  }

  static BinaryWriter write(SectionActivity activity, BinaryWriter out) {
    write(activity.spikes(), 0, out.whole(activity.section()).whole(activity.window()));
    out.whole(activity.updated().length);
    IntStream.of(activity.updated()).forEach(out::whole);
    IntStream.of(activity.visited()).forEach(out::whole);
    out.whole(activity.marks().length);
    for (long[] bits : activity.marks()) {
      out.whole(bits.length);
      LongStream.of(bits).forEach(out::whole);
    }
    write(List.of(activity.voltages()), out).doubles(activity.drives());
    out.whole(activity.changed()).whole(activity.overflows()).flag(activity.reachedFloor());
    out.whole(activity.visitEstimate().visits()).whole(activity.visitEstimate().chances());
    return write(activity.readOuts(), out);
  }

  private static BinaryWriter write(List<double[]> rows, BinaryWriter out) {
    out.whole(rows.size());
    rows.forEach(out::doubles);
    return out;
  }

  static SectionActivity activity(BinaryReader in) {
    int section = in.integer();
    long window = in.whole();
    Packet spikes = read(in, null).packet();
    int counts = in.length();
    return new SectionActivity(
        section,
        window,
        spikes,
        IntStream.range(0, counts).map(at -> in.integer()).toArray(),
        IntStream.range(0, counts).map(at -> in.integer()).toArray(),
        list(in, () -> IntStream.range(0, in.length()).mapToLong(word -> in.whole()).toArray())
            .toArray(long[][]::new),
        list(in, in::doubles).toArray(double[][]::new),
        in.doubles(),
        in.whole(),
        in.whole(),
        in.flag(),
        new VisitEstimate(in.whole(), in.whole()),
        list(in, in::doubles));
  }

  private static <T> List<T> list(BinaryReader in, Supplier<T> item) {
    return IntStream.range(0, in.length()).mapToObj(i -> item.get()).toList();
  }
}
