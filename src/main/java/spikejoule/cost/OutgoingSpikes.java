package spikejoule.cost;

import java.util.Arrays;
import spikejoule.chip.Prices;
import spikejoule.cost.Wiring.Group;
import spikejoule.cost.Wiring.Span;
import spikejoule.spike.Packet;

/** Iterates over one sender's messages in one step, and tracks the time at which each is ready. */
final class OutgoingSpikes {
  private final MessageTable messages;
  private final double secondsPerMessage;

  // Per AER word: its route, how many spikes it stands for, and the work done before each of them.
  private int[] routes = new int[16];
  private long[] counts = new long[16];
  private double[] workBefore = new double[16];
  private double[] spikeTimes = new double[16];
  private int size;

  /** The work since the last word, which at the end is the work after it. */
  private double trailing;

  private int word;
  private long spikesLeft;
  private int message;
  private int lastMessage;

  /** The sender's own work so far, and how long the mesh has held it up. */
  double work;

  double stalled;

  OutgoingSpikes(MessageTable messages, double secondsPerMessage) {
    this.messages = messages;
    this.secondsPerMessage = secondsPerMessage;
    clear();
  }

  void clear() {
    size = 0;
    trailing = 0;
    word = -1;
    spikesLeft = 0;
    message = 0;
    lastMessage = 0;
    work = 0;
    stalled = 0;
  }

  /** Adds the input, all of which is ready when the step begins. */
  void addInput(Packet packet, int step, Wiring.Routing routing) {
    for (int w = packet.start(step); w < packet.start(step + 1); w++) {
      add(routing.route(packet.addresses()[w]), packet.spikes(w), 0);
    }
  }

  /** Adds the next neurons that the core visits. */
  void addNeurons(Span span, Group group, Prices.Soma soma, GroupActivity activity, int step) {
    Packet packet = activity.spikes();
    int[] addresses = packet.addresses();
    int end = activity.end(step);
    int found = Arrays.binarySearch(addresses, activity.start(step), end, span.firstNeuron());
    int visited = span.from();
    for (int w = found < 0 ? -found - 1 : found; ; w++) {
      int position = w < end ? group.routing().position(addresses[w]) : span.to();
      int upTo = Math.min(position + 1, span.to());
      trailing +=
          (upTo - visited) * soma.visit().seconds()
              + activity.updated(step, visited, upTo) * soma.update().seconds();
      visited = upTo;
      if (position >= span.to()) {
        return;
      }
      add(group.routing().route(addresses[w]), packet.spikes(w), soma.spike().seconds());
    }
  }

  private void add(int route, long spikes, double spikeTime) {
    if (messages.first[route] == messages.first[route + 1]) {
      trailing += spikes * spikeTime;
      return;
    }
    if (size == routes.length) {
      routes = Arrays.copyOf(routes, 2 * size);
      counts = Arrays.copyOf(counts, 2 * size);
      workBefore = Arrays.copyOf(workBefore, 2 * size);
      spikeTimes = Arrays.copyOf(spikeTimes, 2 * size);
    }
    routes[size] = route;
    counts[size] = spikes;
    workBefore[size] = trailing;
    spikeTimes[size++] = spikeTime;
    trailing = 0;
  }

  /** Advances to the next message. If there is none, it adds the remaining work and is false. */
  boolean advance() {
    if (++message >= lastMessage) {
      if (spikesLeft == 0) {
        if (++word == size) {
          work += trailing;
          return false;
        }
        work += workBefore[word];
        spikesLeft = counts[word];
      }
      spikesLeft--;
      work += spikeTimes[word];
      message = messages.first[routes[word]];
      lastMessage = messages.first[routes[word] + 1];
    }
    work += secondsPerMessage;
    return true;
  }

  /** The message that is ready now. */
  int message() {
    return message;
  }

  double now() {
    return work + stalled;
  }
}
