package spikejoule.trace;

/** A recording's events in the order of its file, with times in microseconds. */
final class Events {
  private final long[] times;

  /** x in bits 17 up, y in bits 16 to 1, polarity in bit 0. */
  private final int[] places;

  private int size;

  Events(int capacity) {
    times = new long[capacity];
    places = new int[capacity];
  }

  void add(long micros, int x, int y, int polarity) {
    times[size] = micros;
    places[size++] = x << 17 | y << 1 | polarity;
  }

  int size() {
    return size;
  }

  long micros(int event) {
    return times[event];
  }

  int x(int event) {
    return places[event] >>> 17;
  }

  int y(int event) {
    return places[event] >>> 1 & 0xFFFF;
  }

  int polarity(int event) {
    return places[event] & 1;
  }
}
