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

  private final int[] reached;
  private final float[] gains;
  private final int[] delays;

  private SourceFolding(Synapses first) {
    reached = new int[first.sources()];
    gains = new float[reached.length];
    delays = new int[reached.length];
    Arrays.fill(reached, NONE);
    for (int i = 0; i < reached.length; i++) {
      int source = i;
      first.forEach(
          source,
          (target, weight, delay) -> {
            reached[source] = target;
            gains[source] = weight;
            delays[source] = delay;
          });
    }
  }

  /**
   * Returns null if a source has several synapses, or if the gains would make rows that are mostly
   * unused, as those of an edge list or a grouped convolution are. Neither map may be empty.
   */
  static @Nullable Synapses fold(Synapses first, Synapses second, Kind kind) {
    for (int group = 0; group < first.runs().groups(); group++) {
      if (first.members(group) > 0 && first.runs().synapses(group) > 1) {
        return null;
      }
    }
    return new SourceFolding(first).into(second, kind);
  }

  private @Nullable Synapses into(Synapses second, Kind kind) {
    ScaledIndices met = new ScaledIndices();
    int[] groupOf = new int[reached.length];
    for (int source = 0; source < reached.length; source++) {
      groupOf[source] =
          reached[source] == NONE ? Synapses.NO_GROUP : second.groupOf()[reached[source]];
      if (groupOf[source] != Synapses.NO_GROUP) {
        met.number(row(second, source));
      }
    }
    boolean fullRows = 2.0 * second.count() >= (double) second.sources() * second.rows().width();
    if (met.size() == 0) {
      return LinearMaps.none(reached.length, second.targets());
    } else if (met.size() > second.rows().count() && !fullRows) {
      return null;
    }
    ScaledIndices rows = met.sorted();
    int[] rowOf = new int[reached.length];
    Arrays.setAll(
        rowOf,
        source -> groupOf[source] == Synapses.NO_GROUP ? 0 : rows.number(row(second, source)));
    TargetRuns runs = regroup(second.runs(), groupOf);
    return new Synapses(
        kind,
        second.targets(),
        groupOf,
        rowOf,
        second.rows().picked(rows.indices(), rows.factors()),
        runs);
  }

  private long row(Synapses second, int source) {
    return ScaledIndices.pair(second.rowOf()[reached[source]], gains[source]);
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
