package spikejoule.network;

import java.util.Arrays;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Synapses.Kind;

/**
 * Folds a map in which each source has at most one synapse into the map after it. Each source takes
 * the synapses of the one neuron that it reaches, with its own gain on the row and its own delay on
 * the group. Rows that no source takes are dropped, so that a chip does not store them.
 */
final class SourceFolding {
  private static final int NONE = -1;

  private final Synapses first;
  private final Synapses second;
  private final int[] groupOf;
  private final int[] rowOf;
  private final int[] delays;

  /** The rows and gains that sources take, numbered as they come. */
  private final ScaledIndices met = new ScaledIndices();

  private int leastDelay = Integer.MAX_VALUE;
  private int longestDelay;

  private SourceFolding(Synapses first, Synapses second) {
    this.first = first;
    this.second = second;
    groupOf = new int[first.sources()];
    rowOf = new int[groupOf.length];
    delays = new int[groupOf.length];
    Arrays.fill(groupOf, Synapses.NO_GROUP);
  }

  /**
   * Returns null if a source has several synapses, or if the gains would make rows that are mostly
   * unused, as those of an edge list or a grouped convolution are. Neither map may be empty.
   */
  static @Nullable Synapses fold(Synapses first, Synapses second, Kind kind) {
    if (first.isIdentity() && takesEveryRow(second)) {
      return second.as(kind);
    }
    SourceFolding folding = new SourceFolding(first, second);
    for (int source = 0, sources = first.sources(); source < sources; source++) {
      if (!folding.follow(source)) {
        return null;
      }
    }
    return folding.product(kind);
  }

  /** Follows a source through both maps. Returns false if it has several synapses in the first. */
  private boolean follow(int source) {
    TargetRuns runs = first.runs();
    int group = first.groupOf()[source];
    int synapses = group == Synapses.NO_GROUP ? 0 : runs.synapses(group);
    if (synapses != 1) {
      return synapses == 0;
    }
    int run = runs.first(group);
    int reached = runs.target(run);
    groupOf[source] = second.groupOf()[reached];
    if (groupOf[source] != Synapses.NO_GROUP) {
      float gain = first.rows().at(first.rowOf()[source], runs.column(run));
      rowOf[source] = met.number(ScaledIndices.pair(second.rowOf()[reached], gain));
      delays[source] = runs.delay(run);
      leastDelay = Math.min(leastDelay, delays[source]);
      longestDelay = Math.max(longestDelay, delays[source]);
    }
    return true;
  }

  /** Whether every source has a group and every row has a source, so that nothing is dropped. */
  private static boolean takesEveryRow(Synapses map) {
    int[] groupOf = map.groupOf();
    int[] rowOf = map.rowOf();
    boolean[] taken = new boolean[map.rows().count()];
    int left = taken.length;
    for (int source = 0; source < groupOf.length; source++) {
      if (groupOf[source] == Synapses.NO_GROUP) {
        return false;
      }
      left -= taken[rowOf[source]] ? 0 : 1;
      taken[rowOf[source]] = true;
    }
    return left == 0;
  }

  private @Nullable Synapses product(Kind kind) {
    boolean fullRows = 2.0 * second.count() >= (double) second.sources() * second.rows().width();
    if (met.size() == 0) {
      return LinearMaps.none(groupOf.length, second.targets());
    } else if (met.size() > second.rows().count() && !fullRows) {
      return null;
    }
    ScaledIndices rows = met.sorted();
    int[] sorted = met.numbersIn(rows);
    for (int source = 0; source < rowOf.length; source++) {
      rowOf[source] = groupOf[source] == Synapses.NO_GROUP ? 0 : sorted[rowOf[source]];
    }
    TargetRuns runs = regroup(second.runs());
    return new Synapses(
        kind,
        second.targets(),
        groupOf,
        rowOf,
        second.rows().picked(rows.indices(), rows.factors()),
        runs);
  }

  /** Returns the runs with the sources' delays added, and renumbers {@code groupOf} to suit. */
  private TargetRuns regroup(TargetRuns runs) {
    if (leastDelay == longestDelay) {
      return longestDelay == 0 ? runs : runs.withDelays(delay -> delay + longestDelay);
    }
    Long2LongHashMap numbers = new Long2LongHashMap(NONE);
    TargetRuns.Builder delayed = new TargetRuns.Builder();
    for (int source = 0; source < groupOf.length; source++) {
      int group = groupOf[source];
      if (group == Synapses.NO_GROUP) {
        continue;
      }
      long key = (long) group << 32 | delays[source];
      if (!numbers.containsKey(key)) {
        numbers.put(key, numbers.size());
        for (int run = runs.first(group); run < runs.first(group + 1); run++) {
          delayed.add(
              runs.target(run),
              runs.column(run),
              runs.length(run),
              runs.delay(run) + delays[source]);
        }
        delayed.endGroup();
      }
      groupOf[source] = (int) numbers.get(key);
    }
    return delayed.build();
  }
}
