package spikejoule.trace.event;

import java.util.Arrays;

/** A growable batch of events in primitive arrays. Times are in microseconds. Not thread-safe. */
public final class EventBatch {
  /** The columns and rows that an address can hold. */
  static final int COLUMNS = 1 << 16;

  public static final int ROWS = (1 << 15) - 1;

  /** The address of an event that lies outside every sensor. */
  private static final int OUT_OF_RANGE = -1;

  static final int X_SHIFT = 16;

  long[] times = new long[1024];

  /** x in bits 31 to 16, y in bits 15 to 1, polarity in bit 0. */
  int[] addresses = new int[1024];

  int size;

  public int size() {
    return size;
  }

  public long micros(int event) {
    return times[event];
  }

  public int x(int event) {
    return addresses[event] >>> X_SHIFT;
  }

  public int y(int event) {
    return addresses[event] >>> 1 & 0x7FFF;
  }

  /** 1 is ON. */
  public int polarity(int event) {
    return addresses[event] & 1;
  }

  void add(long micros, int x, int y, int polarity) {
    reserve(size + 1);
    put(size++, micros, x, y, polarity);
  }

  /** Overwrites an event, as a filter does that works in place. */
  public void put(int event, long micros, int x, int y, int polarity) {
    times[event] = micros;
    addresses[event] =
        x < 0 || x >= COLUMNS || y < 0 || y >= ROWS
            ? OUT_OF_RANGE
            : x << X_SHIFT | y << 1 | polarity;
  }

  public void move(int from, int to) {
    times[to] = times[from];
    addresses[to] = addresses[from];
  }

  /** Drops all but the first {@code count}. */
  public EventBatch keep(int count) {
    size = count;
    return this;
  }

  void reserve(int capacity) {
    if (capacity > times.length) {
      int grown = Math.max(capacity, times.length + times.length / 2);
      times = Arrays.copyOf(times, grown);
      addresses = Arrays.copyOf(addresses, grown);
    }
  }
}
