package spikejoule.record;

import java.util.List;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Section;
import spikejoule.core.SectionActivity;
import spikejoule.cost.GroupActivity;
import spikejoule.mapping.Slice;
import spikejoule.spike.Packet;

/**
 * Derives what each slice did, as the ledger counts it, from what the sections report. Immutable.
 */
public final class SliceActivities {
  private final List<Section> sections;
  private final int count;

  /** By section: the last neuron of each slice, and how many neurons the slices before it have. */
  private final int[][] lastNeurons;

  private final int[][] firstMarks;

  public SliceActivities(CompiledNetwork compiled) {
    sections = compiled.sections();
    List<Slice> slices = compiled.mapping().slices();
    count = slices.size();
    lastNeurons = new int[sections.size()][];
    firstMarks = new int[sections.size()][];
    for (int section = 0; section < sections.size(); section++) {
      int[] own = sections.get(section).slices();
      lastNeurons[section] = new int[own.length];
      firstMarks[section] = new int[own.length + 1];
      for (int place = 0; place < own.length; place++) {
        Slice slice = slices.get(own[place]);
        lastNeurons[section][place] = slice.neurons()[slice.size() - 1];
        firstMarks[section][place + 1] = firstMarks[section][place] + slice.size();
      }
    }
  }

  /** Each slice's activity in one window, in the mapping's order. */
  public GroupActivity[] of(SectionActivity[] activity) {
    GroupActivity[] all = new GroupActivity[count];
    for (SectionActivity done : activity) {
      Section section = sections.get(done.section());
      int[] slices = section.slices();
      int[] bounds = new int[done.spikes().steps() * slices.length + 1];
      Packet spikes = done.spikes();
      if (section.banded()) {
        findBounds(spikes, lastNeurons[done.section()], bounds);
      } else {
        spikes = sortBySlice(spikes, section, bounds);
      }
      for (int place = 0; place < slices.length; place++) {
        all[slices[place]] =
            new Share(
                done, spikes, bounds, slices.length, place, firstMarks[done.section()][place]);
      }
    }
    return all;
  }

  private static void findBounds(Packet spikes, int[] lastNeurons, int[] bounds) {
    int[] addresses = spikes.addresses();
    for (int step = 0, at = 1, word = 0; step < spikes.steps(); step++) {
      int end = spikes.start(step + 1);
      for (int place = 0; place < lastNeurons.length - 1; place++) {
        while (word < end && addresses[word] <= lastNeurons[place]) {
          word++;
        }
        bounds[at++] = word;
      }
      word = end;
      bounds[at++] = end;
    }
  }

  /** A counting sort of each step's words. */
  private static Packet sortBySlice(Packet spikes, Section section, int[] bounds) {
    int[] keys = new int[spikes.start(spikes.steps())];
    for (int step = 0; step < spikes.steps(); step++) {
      for (int word = spikes.start(step); word < spikes.start(step + 1); word++) {
        keys[word] =
            step * section.slices().length
                + section.sliceOf()[section.position(spikes.addresses()[word])];
        bounds[keys[word] + 1]++;
      }
    }
    for (int key = 1; key < bounds.length; key++) {
      bounds[key] += bounds[key - 1];
    }
    int[] next = bounds.clone();
    for (int word = 0; word < keys.length; word++) {
      keys[word] = next[keys[word]]++;
    }
    return spikes.reordered(keys);
  }

  /** The part of a section's activity that is its slice number {@code place} of {@code slices}. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Share(
      SectionActivity whole, Packet spikes, int[] bounds, int slices, int place, int firstMark)
      implements GroupActivity {
    @Override
    public int start(int step) {
      return bounds[step * slices + place];
    }

    @Override
    public int end(int step) {
      return bounds[step * slices + place + 1];
    }

    @Override
    public int visited(int step) {
      return whole.visited()[step * slices + place];
    }

    @Override
    public int updated(int step) {
      return whole.updated()[step * slices + place];
    }

    @Override
    public int updated(int step, int from, int to) {
      int first = firstMark + from;
      int end = firstMark + to;
      int count = 0;
      for (int word = first >> 6; word << 6 < end; word++) {
        long bits = whole.marks()[step][word];
        bits &= word == first >> 6 ? -1L << first : -1L;
        bits &= word == end >> 6 ? ~(-1L << end) : -1L;
        count += Long.bitCount(bits);
      }
      return count;
    }
  }
}
