package spikejoule.core;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import spikejoule.network.TargetRuns;

/**
 * A section's neurons, cut wherever a run begins or ends. A run then reaches all of a <em>tile</em>
 * or none of it. In a convolution a tile is the output channels of one position. Immutable.
 */
final class Tiles {
  /** Tile t has the neurons from {@code starts[t]} up to {@code starts[t + 1]}. */
  final int[] starts;

  /**
   * Per group, its first link. A link is a tile that the group reaches, and the first column for
   * it.
   */
  final int[] firstLink;

  final int[] linkTiles;
  final int[] linkColumns;

  /** The mean number of synapses in a link. */
  final int width;

  private Tiles(TargetRuns runs, int[] starts, int[] tileAt, int links, int width) {
    this.starts = starts;
    this.width = width;
    firstLink = new int[runs.groups() + 1];
    linkTiles = new int[links];
    linkColumns = new int[links];
    for (int run = 0, link = 0; run < runs.count(); run++) {
      int first = runs.target(run);
      for (int tile = tileAt[first]; starts[tile] < first + runs.length(run); tile++) {
        linkTiles[link] = tile;
        linkColumns[link++] = runs.column(run) + starts[tile] - first;
      }
      firstLink[runs.group(run) + 1] = link;
    }
  }

  /**
   * Null if the links would on average be narrower than {@code least}. No group may be without
   * runs.
   */
  static @Nullable Tiles of(TargetRuns runs, int neurons, int least) {
    BitSet cuts = new BitSet(neurons + 1);
    for (int run = 0; run < runs.count(); run++) {
      cuts.set(runs.target(run));
      cuts.set(runs.target(run) + runs.length(run));
    }
    int[] starts = cuts.stream().toArray();
    int[] tileAt = new int[neurons + 1];
    for (int tile = 0; tile < starts.length; tile++) {
      tileAt[starts[tile]] = tile;
    }
    long synapses = 0;
    long links = 0;
    for (int run = 0; run < runs.count(); run++) {
      synapses += runs.length(run);
      links += tileAt[runs.target(run) + runs.length(run)] - tileAt[runs.target(run)];
    }
    return links == 0 || synapses < least * links
        ? null
        : new Tiles(runs, starts, tileAt, Math.toIntExact(links), (int) (synapses / links));
  }

  int count() {
    return starts.length - 1;
  }

  /** The number of tiles that the average group reaches. */
  double fanOut() {
    return (double) linkTiles.length / (firstLink.length - 1);
  }
}
