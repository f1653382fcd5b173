package spikejoule.core;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.EventDrivenKernel;
import spikejoule.neuron.InputPort;
import spikejoule.neuron.SynapticInput;
import spikejoule.spike.Packet;

/**
 * One projection as it arrives at one section. It delivers words in ascending order of source
 * neuron, however the sources are spread over cores, so that floating-point sums, and with them the
 * spikes, do not depend on the mapping.
 *
 * @param lag the steps that every spike takes, before any synapse's own delay
 * @param feeders indices into the section's inbox, in ascending order of their first neuron
 * @param interleaved whether the feeders' neurons overlap in range, so that words need merging
 * @param inputRange null unless the sources are a small part of the network's input
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record IncomingProjection(
    SectionSynapses synapses,
    InputPort port,
    int lag,
    int[] feeders,
    boolean interleaved,
    @Nullable InputRange inputRange) {

  /** How many steps after a spike its last synapse acts. */
  int reach() {
    return lag + synapses.longestDelay();
  }

  /** Delivers one step of the inbox, which is step {@code now} of the sample. */
  void deliver(Packet[] inbox, int step, SynapticInput[] ring, int now, Merger merger) {
    SynapseTable table = synapses.table();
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

  /** Whether every word in one step of the inbox is a single spike. */
  boolean carriesOnlyOnes(Packet[] inbox, int step) {
    for (int feeder : feeders) {
      Packet packet = inbox[feeder];
      float[] payloads = packet.payloads();
      for (int word = packet.start(step), end = packet.start(step + 1);
          word < end && !packet.onlyOnes();
          word++) {
        if (payloads[word] != 1) {
          return false;
        }
      }
    }
    return true;
  }

  /** Delivers one step of the inbox a spike at a time. There must be no delays. */
  void deliverSingly(
      Packet[] inbox, int step, SynapticInput[] ring, Merger merger, EventDrivenKernel kernel) {
    for (int feeder : feeders) {
      merger.add(inbox[feeder], inbox[feeder].start(step), inbox[feeder].start(step + 1));
    }
    SynapseTable table = synapses.table();
    for (int word = 0, words = merger.sort(); word < words; word++) {
      int spikes = (int) merger.payloads[word];
      merger.payloads[word] = 1;
      for (; spikes > 0; spikes--) {
        if (!kernel.takesRuns() || !table.giveRuns(merger.addresses[word], kernel)) {
          table.deliver(merger.addresses, merger.payloads, word, word + 1, ring, 0);
          kernel.absorb(ring[0]);
        }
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
      if (size > 1) {
        Arrays.sort(words, 0, size);
      }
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
