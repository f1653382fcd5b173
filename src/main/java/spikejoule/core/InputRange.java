package spikejoule.core;

import java.util.Arrays;
import org.agrona.collections.IntIntConsumer;
import spikejoule.spike.Packet;

/**
 * The input lines from {@code first} to {@code last}, inclusive, that hold all of a projection's
 * sources for one section. Without it, every core of a large image would look at every word.
 */
record InputRange(int first, int last) {

  /**
   * Gives each stretch of a step's words in this range, in order, as its start and its end. The
   * addresses must ascend within each channel.
   */
  void find(Packet input, int step, IntIntConsumer found) {
    int[] addresses = input.addresses();
    int[] descents = input.descents();
    int from = input.start(step);
    int end = input.start(step + 1);
    for (int next = atLeast(descents, 0, descents.length, from + 1); from < end; next++) {
      int to = next < descents.length ? Math.min(descents[next], end) : end;
      int start = atLeast(addresses, from, to, first);
      int stop = start;
      while (stop < to && addresses[stop] <= last) {
        stop++;
      }
      if (start < stop) {
        found.accept(start, stop);
      }
      from = to;
    }
  }

  private static int atLeast(int[] ascending, int from, int to, int value) {
    int place = Arrays.binarySearch(ascending, from, to, value);
    return place < 0 ? -place - 1 : place;
  }
}
