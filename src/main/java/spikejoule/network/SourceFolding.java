package spikejoule.network;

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

  private final int[] reached;
  private final float[] gains;
  private final int[] delays;

  private SourceFolding(Synapses first) {
    reached = new int[first.sources()];
    gains = new float[reached.length];
    delays = new int[reached.length];
    TargetRuns runs = first.runs();
    for (int source = 0; source < reached.length; source++) {
      int group = first.groupOf()[source];
      if (group == Synapses.NO_GROUP || runs.first(group) == runs.first(group + 1)) {
        reached[source] = NONE;
      } else {
        int run = runs.first(group);
        reached[source] = runs.target(run);
        gains[source] = first.rows().at(first.rowOf()[source], runs.column(run));
        delays[source] = runs.delay(run);
      }
    }
  }

  /**
   * Returns null if a source has several synapses, or if the gains would make rows that are mostly
   * unused, as those of an edge list or a grouped convolution are. Neither map may be empty.
   */
  static @Nullable Synapses fold(Synapses first, Synapses second, Kind kind) {
    if (first.isIdentity() && takesEveryRow(second)) {
      return second.as(kind);
    }
    for (int group = 0; group < first.runs().groups(); group++) {
      if (first.members(group) > 0 && first.runs().synapses(group) > 1) {
        return null;
      }
    }
    return new SourceFolding(first).into(second, kind);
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

  private @Nullable Synapses into(Synapses second, Kind kind) {
    ScaledIndices met = new ScaledIndices();
    int[] groupOf = new int[reached.length];
    int[] rowOf = new int[reached.length];
    for (int source = 0; source < reached.length; source++) {
      groupOf[source] =
          reached[source] == NONE ? Synapses.NO_GROUP : second.groupOf()[reached[source]];
      if (groupOf[source] != Synapses.NO_GROUP) {
        rowOf[source] =
            met.number(ScaledIndices.pair(second.rowOf()[reached[source]], gains[source]));
      }
    }
    boolean fullRows = 2.0 * second.count() >= (double) second.sources() * second.rows().width();
    if (met.size() == 0) {
      return LinearMaps.none(reached.length, second.targets());
    } else if (met.size() > second.rows().count() && !fullRows) {
      return null;
    }
    ScaledIndices rows = met.sorted();
    int[] sorted = met.numbersIn(rows);
    for (int source = 0; source < rowOf.length; source++) {
      rowOf[source] = groupOf[source] == Synapses.NO_GROUP ? 0 : sorted[rowOf[source]];
    }
    TargetRuns runs = regroup(second.runs(), groupOf);
    return new Synapses(
        kind,
        second.targets(),
        groupOf,
        rowOf,
        second.rows().picked(rows.indices(), rows.factors()),
        runs);
  }

  /** Returns the runs with the sources' delays added, and renumbers {@code groupOf} to suit. */
  private TargetRuns regroup(TargetRuns runs, int[] groupOf) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (int source = 0; source < groupOf.length; source++) {
      if (groupOf[source] != Synapses.NO_GROUP) {
        least = Math.min(least, delays[source]);
        most = Math.max(most, delays[source]);
      }
    }
    if (least == most) {
      int added = most;
      return added == 0 ? runs : runs.withDelays(delay -> delay + added);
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
