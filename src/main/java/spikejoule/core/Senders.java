package spikejoule.core;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.agrona.collections.LongArrayList;
import spikejoule.mapping.Slice;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.network.Synapses;

/** Which slices hold the sources of each of a projection's groups. */
final class Senders {
  private final boolean input;
  private final List<Slice> slices;

  /** The group in the high half and the slice in the low half, sorted and distinct. */
  private final long[] pairs;

  Senders(Projection projection, List<Slice> slices) {
    this.input = projection.source() == Network.INPUT;
    this.slices = slices;
    int[] groupOf = projection.synapses().groupOf();
    LongArrayList found = new LongArrayList();
    int[] lastSlice = new int[projection.synapses().runs().groups()];
    Arrays.fill(lastSlice, -1);
    for (int slice = 0; slice < slices.size(); slice++) {
      if (slices.get(slice).population() == projection.source()) {
        for (int neuron : slices.get(slice).neurons()) {
          int group = groupOf[neuron];
          if (group != Synapses.NO_GROUP && lastSlice[group] != slice) {
            lastSlice[group] = slice;
            found.addLong((long) group << 32 | slice);
          }
        }
      }
    }
    pairs = found.toLongArray();
    Arrays.sort(pairs);
  }

  /** The slices that hold a source of any of the groups, by their first neuron. */
  List<Integer> of(int[] groups) {
    if (input) {
      return List.of(Network.INPUT);
    }
    BitSet held = new BitSet();
    for (int group : groups) {
      int found = Arrays.binarySearch(pairs, (long) group << 32);
      for (int at = found < 0 ? -found - 1 : found;
          at < pairs.length && pairs[at] >>> 32 == group;
          at++) {
        held.set((int) pairs[at]);
      }
    }
    return held.stream()
        .boxed()
        .sorted(Comparator.comparingInt(slice -> slices.get(slice).neurons()[0]))
        .toList();
  }
}
