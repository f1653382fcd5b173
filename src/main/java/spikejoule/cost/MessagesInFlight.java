package spikejoule.cost;

import java.util.Arrays;

/**
 * The messages on their way, in the order in which their receivers start on them. A receiver takes
 * its messages in turn, so each has a queue, and only the queues' heads need sorting.
 */
final class MessagesInFlight {
  private static final int END = -1;

  private final TimeHeap heads = new TimeHeap();

  // Per receiver, the two ends of its queue.
  private final int[] firsts;
  private final int[] lasts;

  // Per message added since the last clear.
  private int[] messages = new int[64];
  private double[] times = new double[64];
  private int[] next = new int[64];
  private int added;
  private int size;

  MessagesInFlight(int receivers) {
    firsts = new int[receivers];
    lasts = new int[receivers];
    clear();
  }

  int size() {
    return size;
  }

  /** {@code time} must not be before that of the receiver's last message. */
  void add(int receiver, int message, double time) {
    if (added == messages.length) {
      messages = Arrays.copyOf(messages, 2 * added);
      times = Arrays.copyOf(times, 2 * added);
      next = Arrays.copyOf(next, 2 * added);
    }
    messages[added] = message;
    times[added] = time;
    next[added] = END;
    if (firsts[receiver] == END) {
      firsts[receiver] = added;
      heads.add(time, receiver);
    } else {
      next[lasts[receiver]] = added;
    }
    lasts[receiver] = added++;
    size++;
  }

  boolean anyStartedBy(double now) {
    return size > 0 && heads.firstTime() <= now;
  }

  int removeFirst() {
    int receiver = heads.first();
    int first = firsts[receiver];
    firsts[receiver] = next[first];
    if (next[first] == END) {
      heads.removeFirst();
    } else {
      heads.replaceFirst(times[next[first]], receiver);
    }
    size--;
    return messages[first];
  }

  void clear() {
    Arrays.fill(firsts, END);
    heads.clear();
    added = 0;
    size = 0;
  }
}
