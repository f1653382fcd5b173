package spikejoule.trace;

import org.agrona.collections.IntArrayList;
import spikejoule.support.BadInputException;

/** Splits binned frames into one spike a step. A final empty step marks the end of the last bin. */
final class SingleEvents extends Frames.Filter {
  private final long binMicros;
  private final IntArrayList indices = new IntArrayList();
  private final IntArrayList counts = new IntArrayList();
  private int position;
  private long bins;
  private boolean ended;

  SingleEvents(Frames frames, long binMicros) {
    super(frames);
    this.binMicros = binMicros;
    if (frames.graded()) {
      throw new BadInputException("--mode event takes spikes, and the input holds real values");
    }
  }

  /** The events before a time, and an empty step at that time. */
  static Frames until(Frames events, long endMicros) {
    return new Frames.Filter(events) {
      private boolean ended;

      @Override
      public boolean hasNext() {
        return !ended;
      }

      @Override
      public long micros() {
        return inner.hasNext() ? Math.min(inner.micros(), endMicros) : endMicros;
      }

      @Override
      public void next(Sink sink) {
        ended = micros() == endMicros;
        if (!ended) {
          inner.next(sink);
        }
      }
    };
  }

  private boolean pending() {
    while (position == indices.size() && inner.hasNext()) {
      indices.clear();
      counts.clear();
      position = 0;
      bins++;
      inner.next(
          (index, count) -> {
            indices.addInt(index);
            counts.addInt((int) count);
          });
    }
    return position < indices.size();
  }

  @Override
  public boolean hasNext() {
    return !ended;
  }

  @Override
  public long micros() {
    return (pending() ? bins - 1 : bins) * binMicros;
  }

  @Override
  public void next(Sink sink) {
    ended = !pending();
    if (!ended) {
      sink.accept(indices.getInt(position), 1);
      counts.setInt(position, counts.getInt(position) - 1);
      position += counts.getInt(position) == 0 ? 1 : 0;
    }
  }
}
