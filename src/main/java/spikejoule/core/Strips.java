package spikejoule.core;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import spikejoule.network.TargetRuns;

/**
 * A section's neurons, cut wherever a run begins or ends. A run then reaches all of a
 * <em>strip</em> or none of it. In a convolution a strip is the output channels of one position.
 * Immutable.
 */
final class Strips {
  /** Strip t has the neurons from {@code starts[t]} up to {@code starts[t + 1]}. */
  final int[] starts;

  /**
   * Per group, its first link. A link is a strip that the group reaches, and the first column for
   * it.
   */
  final int[] firstLink;

  final int[] linkStrips;
  final int[] linkColumns;

  /** The mean number of synapses in a link. */
  final int width;

  private Strips(TargetRuns runs, int[] starts, int[] stripAt, int links, int width) {
    this.starts = starts;
    this.width = width;
    firstLink = new int[runs.groups() + 1];
    linkStrips = new int[links];
    linkColumns = new int[links];
    for (int run = 0, link = 0; run < runs.count(); run++) {
      int first = runs.target(run);
      for (int strip = stripAt[first]; starts[strip] < first + runs.length(run); strip++) {
        linkStrips[link] = strip;
        linkColumns[link++] = runs.column(run) + starts[strip] - first;
      }
      firstLink[runs.group(run) + 1] = link;
    }
  }

  /**
   * Null if the links would on average be narrower than {@code least}. No group may be without
   * runs.
   */
  static @Nullable Strips of(TargetRuns runs, int neurons, int least) {
    BitSet cuts = new BitSet(neurons + 1);
    for (int run = 0; run < runs.count(); run++) {
      cuts.set(runs.target(run));
      cuts.set(runs.target(run) + runs.length(run));
    }
    int[] starts = cuts.stream().toArray();
    int[] stripAt = new int[neurons + 1];
    for (int strip = 0; strip < starts.length; strip++) {
      stripAt[starts[strip]] = strip;
    }
    long synapses = 0;
    long links = 0;
    for (int run = 0; run < runs.count(); run++) {
      synapses += runs.length(run);
      links += stripAt[runs.target(run) + runs.length(run)] - stripAt[runs.target(run)];
    }
    return links == 0 || synapses < least * links
        ? null
        : new Strips(runs, starts, stripAt, Math.toIntExact(links), (int) (synapses / links));
  }

  int count() {
    return starts.length - 1;
  }

  /** The number of strips that the average group reaches. */
  double fanOut() {
    return (double) linkStrips.length / (firstLink.length - 1);
  }
}
