package spikejoule.core;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.network.Synapses;

/** An index of the sections that hold the source neurons of each of a projection's groups. */
final class SourceSections {
  /** An {@link InputRange} pays off if it is under one part in this many of the input. */
  private static final int NARROW = 16;

  private final boolean input;
  private final List<Section> sections;

  /** The group in the high half and the section in the low half, sorted and distinct. */
  private final long[] pairs;

  /** For the input: the first and the last line of each group. */
  private final int[] firstLine;

  private final int[] lastLine;
  private final int lines;

  SourceSections(Projection projection, List<Section> sections) {
    this.input = projection.source() == Network.INPUT;
    this.sections = sections;
    int[] groupOf = projection.synapses().groupOf();
    lines = input ? groupOf.length : 0;
    firstLine = new int[input ? projection.synapses().runs().groups() : 0];
    lastLine = new int[firstLine.length];
    Arrays.fill(firstLine, lines);
    for (int line = 0; line < lines; line++) {
      if (groupOf[line] != Synapses.NO_GROUP) {
        firstLine[groupOf[line]] = Math.min(firstLine[groupOf[line]], line);
        lastLine[groupOf[line]] = line;
      }
    }
    LongArrayList found = new LongArrayList();
    int[] lastSection = new int[projection.synapses().runs().groups()];
    Arrays.fill(lastSection, -1);
    for (int section = 0; section < sections.size(); section++) {
      if (sections.get(section).population() == projection.source()) {
        for (int neuron : sections.get(section).neurons()) {
          int group = groupOf[neuron];
          if (group != Synapses.NO_GROUP && lastSection[group] != section) {
            lastSection[group] = section;
            found.addLong((long) group << 32 | section);
          }
        }
      }
    }
    pairs = found.toLongArray();
    Arrays.sort(pairs);
  }

  /** Null unless the groups' sources are a small part of the input. */
  @Nullable InputRange inputRange(int[] groups) {
    if (!input) {
      return null;
    }
    InputRange inputRange =
        new InputRange(
            IntStream.of(groups).map(group -> firstLine[group]).min().orElse(0),
            IntStream.of(groups).map(group -> lastLine[group]).max().orElse(0));
    return inputRange.last() - inputRange.first() < lines / NARROW ? inputRange : null;
  }

  /** The sections that hold a source of any of the groups, by their first neuron. */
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
        .sorted(Comparator.comparingInt(section -> sections.get(section).neurons()[0]))
        .toList();
  }
}
