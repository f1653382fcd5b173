package spikejoule.trace.event;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * Puts events in order of time, stably, while holding back only a bounded number of them. An event
 * that belongs before those already passed on is refused, or in a live stream given their time.
 */
public final class SortedEvents implements EventStream {
  private final EventStream in;
  private final int held;
  private final EventBatch events = new EventBatch();
  private final EventBatch spare = new EventBatch();

  /** The buffer's events, of which the first {@link #given} went out in the last batch. */
  private int size;

  private int given;
  private long previous = Long.MIN_VALUE;
  private long passed = Long.MIN_VALUE;
  private long stepsBack;
  private boolean ended;

  public SortedEvents(EventStream in, boolean live) {
    this.in = in;
    this.held = live ? 0 : (int) Limit.DISORDER.most();
  }

  /** How often time has stepped back so far. */
  public long stepsBack() {
    return stepsBack;
  }

  @Override
  public @Nullable EventBatch next() throws IOException {
    size -= given;
    copy(events, given, events, 0, size);
    boolean ordered = true;
    while (!ended && size <= 2 * held) {
      EventBatch batch = in.next();
      ended = batch == null;
      if (batch != null) {
        ordered &= append(batch);
      }
    }
    if (!ordered) {
      sort(0, size);
    }
    given = ended ? size : size - held;
    if (given == 0) {
      return null;
    }
    for (int i = 0; i < size && events.times[i] < passed; i++) {
      if (held > 0) {
        throw new BadInputException(
            "time steps back from %s us to %s us, past more than %s; sort the file, or split it there"
                .formatted(passed, events.times[i], Words.count(held, "event")));
      }
      events.times[i] = passed;
    }
    passed = events.times[given - 1];
    return events.keep(given);
  }

  /** Returns whether the buffer is still in order. */
  private boolean append(EventBatch batch) {
    boolean ordered = size == 0 || batch.size == 0 || batch.times[0] >= events.times[size - 1];
    long before = stepsBack;
    long last = previous;
    for (int i = 0; i < batch.size; i++) {
      if (batch.times[i] < last) {
        stepsBack++;
      }
      last = batch.times[i];
    }
    previous = last;
    copy(batch, 0, events, size, batch.size);
    size += batch.size;
    return ordered && stepsBack == before;
  }

  private static void copy(EventBatch source, int from, EventBatch target, int to, int count) {
    target.reserve(to + count);
    System.arraycopy(source.times, from, target.times, to, count);
    System.arraycopy(source.addresses, from, target.addresses, to, count);
  }

  /** A merge sort that moves only what is out of place, so nearly ordered events sort quickly. */
  private void sort(int from, int to) {
    long[] times = events.times;
    int run = from + 1;
    while (run < to && times[run - 1] <= times[run]) {
      run++;
    }
    if (run >= to) {
      return;
    }
    int middle = (from + to) >>> 1;
    if (run < middle) {
      sort(from, middle);
    }
    sort(middle, to);
    int at = middle;
    while (at > from && times[at - 1] > times[middle]) {
      at--;
    }
    int count = middle - at;
    copy(events, at, spare, 0, count);
    for (int left = 0, right = middle; left < count; at++) {
      if (right < to && times[right] < spare.times[left]) {
        events.move(right++, at);
      } else {
        times[at] = spare.times[left];
        events.addresses[at] = spare.addresses[left++];
      }
    }
  }
}
