package spikejoule.cost;

import java.util.Arrays;

/** A binary min-heap of ints keyed by time, in primitive arrays. Ties go to the smaller int. */
final class TimeHeap {
  private double[] times = new double[16];
  private int[] values = new int[16];
  private int size;

  int size() {
    return size;
  }

  double firstTime() {
    return times[0];
  }

  int first() {
    return values[0];
  }

  void add(double time, int value) {
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    int at = size++;
    for (int parent = (at - 1) >> 1;
        at > 0 && !before(parent, time, value);
        parent = (at - 1) >> 1) {
      times[at] = times[parent];
      values[at] = values[parent];
      at = parent;
    }
    times[at] = time;
    values[at] = value;
  }

  void clear() {
    size = 0;
  }

  void removeFirst() {
    size--;
    replaceFirst(times[size], values[size]);
  }

  void replaceFirst(double time, int value) {
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && before(child + 1, times[child], values[child])) {
        child++;
      }
      if (!before(child, time, value)) {
        break;
      }
      times[at] = times[child];
      values[at] = values[child];
      at = child;
    }
    times[at] = time;
    values[at] = value;
  }

  private boolean before(int at, double time, int value) {
    return times[at] < time || (times[at] == time && values[at] < value);
  }
}
