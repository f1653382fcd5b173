package spikejoule.trace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.trace.event.EventBatch;
import spikejoule.trace.event.EventStream;

/**
 * Counts ordered events into steps, as tonic's ToFrame does. By default bins start at the first
 * event and an unfilled last bin is dropped. There is always at least one bin. Not thread-safe.
 */
final class BinnedEvents implements Frames {
  static final long ANY_NUMBER = Long.MAX_VALUE;

  /**
   * The steps that were given, and what lay after them.
   *
   * @param left the events that no step holds
   * @param cut whether they would have made more steps
   * @param ended whether the recording was read to its end; if not, more events are left
   * @param micros from the first bin's start to the last event that was read
   */
  record Totals(
      long steps,
      long events,
      long emptySteps,
      long longestGap,
      long left,
      boolean cut,
      boolean ended,
      long micros) {}

  private final EventStream in;
  private final InputGrid grid;
  private final Binning binning;
  private final boolean byTime;
  private final long width;
  private final long bins;
  private final long start;
  private final int[] counts;

  /** A bit for each count that is not 0. */
  private final long[] filled;

  private EventBatch batch = new EventBatch();
  private int position;
  private boolean ended;
  private long step;
  private long inBin;
  private long latest = Long.MIN_VALUE;

  // The events and empty steps that have been given, and the present and longest run of those.
  private long events;
  private long emptySteps;
  private long gap;
  private long longestGap;

  /** Whether the step's events have been counted. */
  private boolean counted;

  /** {@code width} is in microseconds or events, by the mode; {@code bins} may be fixed. */
  BinnedEvents(EventStream in, InputGrid grid, Binning binning, long width, long bins)
      throws IOException {
    this.in = in;
    this.grid = grid;
    this.binning = binning;
    this.width = width;
    this.bins = bins;
    byTime = binning.mode() == Binning.Mode.BIN || binning.mode() == Binning.Mode.TIME_BINS;
    counts = new int[grid.size()];
    filled = new long[(grid.size() + 63) / 64];
    long first = more() ? batch.micros(position) : 0;
    start = Objects.requireNonNullElse(binning.start(), first);
  }

  /** Whether no event is left. */
  boolean exhausted() {
    return ended;
  }

  long startMicros() {
    return start;
  }

  private boolean more() throws IOException {
    while (!ended && position == batch.size()) {
      EventBatch next = in.next();
      ended = next == null;
      batch = next == null ? batch : next;
      position = 0;
    }
    return !ended;
  }

  private void count() throws IOException {
    long end = byTime ? start + (step + 1) * width : Long.MAX_VALUE;
    long most = byTime ? Long.MAX_VALUE : width;
    for (inBin = 0; inBin < most && more() && batch.micros(position) < end; ) {
      EventBatch held = batch;
      int at = position;
      for (int stop = at + (int) Math.min(held.size() - at, most - inBin);
          at < stop && held.micros(at) < end;
          at++) {
        int index = grid.index(held.x(at), held.y(at), held.polarity(at));
        counts[index]++;
        filled[index >> 6] |= 1L << index;
      }
      inBin += at - position;
      position = at;
      latest = held.micros(at - 1);
    }
    if (byTime && !ended) {
      Limit.STEPS.check((batch.micros(position) - start) / width);
    }
  }

  @Override
  public long micros() {
    if (byTime || width > 1) {
      return -1;
    }
    return hasNext() && inBin > 0 ? latest - start : 0;
  }

  @Override
  public boolean graded() {
    return false;
  }

  @Override
  public boolean hasNext() {
    if (step < bins && !counted) {
      try {
        count();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      counted = true;
    }
    if (bins != ANY_NUMBER || step == 0) {
      return step < bins;
    } else if (byTime) {
      return !ended || (binning.incomplete() && latest > start + step * width);
    }
    return inBin == width || (binning.incomplete() && inBin > 0);
  }

  @Override
  public void next(Sink sink) {
    for (int word = 0, words = hasNext() && inBin > 0 ? filled.length : 0; word < words; word++) {
      for (; filled[word] != 0; filled[word] &= filled[word] - 1) {
        int index = word << 6 | Long.numberOfTrailingZeros(filled[word]);
        sink.accept(index, binning.binary() ? 1 : counts[index]);
        counts[index] = 0;
      }
    }
    events += inBin;
    emptySteps += inBin == 0 ? 1 : 0;
    gap = inBin == 0 ? gap + 1 : 0;
    longestGap = Math.max(longestGap, gap);
    step++;
    counted = false;
  }

  /**
   * Ends the binning. If it may {@code readOn}, it counts the events that are left until they are
   * twice as many as were given, so that a short start of a long recording stays cheap.
   */
  Totals finish(boolean readOn) {
    boolean cut = !ended;
    long left = 0;
    try {
      if (readOn) {
        cut = hasNext();
        left = counted ? inBin : 0;
        for (boolean enough = false; more() && !enough; enough = left > 2 * events) {
          left += skipBatch();
        }
      }
    } catch (IOException | UncheckedIOException | BadInputException beyondTheRun) {
      // Damage in a part that the run does not use only ends the count.
    }
    long micros = latest == Long.MIN_VALUE ? 0 : latest - start;
    return new Totals(step, events, emptySteps, longestGap, left, cut, ended, micros);
  }

  private int skipBatch() {
    int skipped = batch.size() - position;
    position = batch.size();
    latest = batch.micros(position - 1);
    return skipped;
  }
}
