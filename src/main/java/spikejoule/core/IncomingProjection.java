package spikejoule.core;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.EventDrivenKernel;
import spikejoule.neuron.InputPort;
import spikejoule.neuron.SynapticInput;
import spikejoule.spike.Packet;

/**
 * One projection as it arrives at one slice. Its table is built only in the process that runs the
 * slice, and is then shared by every copy.
 *
 * <p>Words are delivered in ascending order of source neuron, however the sources are spread over
 * cores. Floating-point sums, and so spikes, then do not depend on the mapping.
 */
final class IncomingProjection {
  private final SliceSynapses cut;
  private @Nullable SynapseTable table;
  private final InputPort port;
  private final int lag;
  private final int[] feeders;
  private final boolean interleaved;
  private final @Nullable InputRange inputRange;

  /**
   * Takes ownership of {@code feeders}.
   *
   * @param feeders places in the slice's inbox, in ascending order of their first neuron
   * @param interleaved whether their neurons overlap in range, so that words need merging
   * @param band null unless it hears a small part of the input
   */
  IncomingProjection(
      SliceSynapses cut,
      InputPort port,
      int lag,
      int[] feeders,
      boolean interleaved,
      @Nullable InputRange inputRange) {
    this.inputRange = inputRange;
    this.cut = cut;
    this.port = port;
    this.lag = lag;
    this.feeders = feeders;
    this.interleaved = interleaved;
  }

  InputPort port() {
    return port;
  }

  int[] feeders() {
    return feeders;
  }

  /** How many steps after a spike its last synapse acts. */
  int reach() {
    return lag + cut.longestDelay();
  }

  /** The memory that its table has yet to take. */
  synchronized long bytes() {
    return table == null ? cut.bytes() : 0;
  }

  /** Whoever will deliver through it calls this first. */
  synchronized void build() {
    if (table == null) {
      table = cut.table();
    }
  }

  /** Delivers one step of the inbox, which is step {@code now} of the sample. */
  void deliver(Packet[] inbox, int step, SynapticInput[] ring, int now, Merger merger) {
    SynapseTable table = requireNonNull(this.table);
    for (int feeder : feeders) {
      Packet packet = inbox[feeder];
      int from = packet.start(step);
      int to = packet.start(step + 1);
      if (interleaved) {
        merger.add(packet, from, to);
      } else if (inputRange != null) {
        inputRange.find(
            packet,
            step,
            (start, end) ->
                table.deliver(packet.addresses(), packet.payloads(), start, end, ring, now + lag));
      } else if (from < to) {
        table.deliver(packet.addresses(), packet.payloads(), from, to, ring, now + lag);
      }
    }
    if (interleaved) {
      int words = merger.sort();
      table.deliver(merger.addresses, merger.payloads, 0, words, ring, now + lag);
    }
  }

  /** Delivers one step of the inbox a spike at a time. There must be no delays. */
  void deliverSingly(
      Packet[] inbox, int step, SynapticInput[] ring, Merger merger, EventDrivenKernel kernel) {
    SynapseTable table = requireNonNull(this.table);
    for (int feeder : feeders) {
      merger.add(inbox[feeder], inbox[feeder].start(step), inbox[feeder].start(step + 1));
    }
    for (int word = 0, words = merger.sort(); word < words; word++) {
      int spikes = (int) merger.payloads[word];
      merger.payloads[word] = 1;
      for (; spikes > 0; spikes--) {
        table.deliver(merger.addresses, merger.payloads, word, word + 1, ring, 0);
        kernel.absorb(ring[0]);
      }
    }
  }

  /** Scratch space for sorting the words of several packets together. Not thread-safe. */
  static final class Merger {
    private long[] words = new long[0];
    private int[] addresses = new int[0];
    private float[] payloads = new float[0];
    private int size;

    private void add(Packet packet, int from, int to) {
      if (size + to - from > words.length) {
        words = Arrays.copyOf(words, 2 * (size + to - from));
        addresses = new int[words.length];
        payloads = new float[words.length];
      }
      for (int word = from; word < to; word++) {
        long bits = Float.floatToRawIntBits(packet.payloads()[word]) & 0xFFFFFFFFL;
        words[size++] = (long) packet.addresses()[word] << 32 | bits;
      }
    }

    /** Unpacks the words in order, and returns how many there were. */
    private int sort() {
      Arrays.sort(words, 0, size);
      for (int i = 0; i < size; i++) {
        addresses[i] = (int) (words[i] >>> 32);
        payloads[i] = Float.intBitsToFloat((int) words[i]);
      }
      int sorted = size;
      size = 0;
      return sorted;
    }
  }
}
