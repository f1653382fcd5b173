package spikejoule.network;

import java.util.Arrays;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Synapses.Kind;
import spikejoule.support.Limit;

/**
 * Folds a map in which each target has at most one synapse into the map before it. Nothing is
 * summed, so the product keeps the first map's groups and rows, and each of its columns is one of
 * the first map's times a gain.
 */
final class TargetFolding {
  /** Takes one synapse of a group. The column is a {@link ScaledIndices#pair}. */
  private interface Visitor {
    void visit(int target, long column, int delay);
  }

  private final Synapses first;
  private final Synapses second;

  private TargetFolding(Synapses first, Synapses second) {
    this.first = first;
    this.second = second;
  }

  /** Returns null if a target of {@code second} has several synapses. */
  static @Nullable Synapses fold(Synapses first, Synapses second, Kind kind) {
    return second.sumsNothing() ? new TargetFolding(first, second).product(kind) : null;
  }

  private Synapses product(Kind kind) {
    ScaledIndices columns = kind == Kind.CONV ? kernelColumns() : new ScaledIndices();
    TargetRuns.Builder runs = new TargetRuns.Builder();
    for (int group = 0; group < first.runs().groups(); group++) {
      addRuns(group, columns, runs);
    }
    if (columns.size() == 0) {
      return LinearMaps.none(first.sources(), second.targets());
    }
    Limit.ARRAY_VALUES.check((double) columns.size() * first.rows().count());
    WeightRows rows = first.rows().pickedColumns(columns.indices(), columns.factors());
    return new Synapses(kind, second.targets(), first.groupOf(), first.rowOf(), rows, runs.build());
  }

  /** A kernel's columns keep their order, which is the one that gives long runs everywhere. */
  private ScaledIndices kernelColumns() {
    ScaledIndices columns = new ScaledIndices();
    for (int group = 0; group < first.runs().groups(); group++) {
      forEach(group, (target, column, delay) -> columns.number(column));
    }
    return columns.sorted();
  }

  /** Adds a group's synapses in the order of their targets, so that neighbours join into runs. */
  private void addRuns(int group, ScaledIndices columns, TargetRuns.Builder runs) {
    LongArrayList places = new LongArrayList();
    LongArrayList columnsAndDelays = new LongArrayList();
    forEach(
        group,
        (target, column, delay) -> {
          places.addLong((long) target << 32 | columnsAndDelays.size());
          columnsAndDelays.addLong(column);
          columnsAndDelays.addLong(delay);
        });
    long[] order = places.toLongArray();
    Arrays.sort(order);
    for (long place : order) {
      int column = columns.number(columnsAndDelays.getLong((int) place));
      runs.add((int) (place >>> 32), column, 1, (int) columnsAndDelays.getLong((int) place + 1));
    }
    runs.endGroup();
  }

  private void forEach(int group, Visitor visitor) {
    TargetRuns runs = first.runs();
    for (int run = runs.first(group); run < runs.first(group + 1); run++) {
      int firstDelay = runs.delay(run);
      for (int i = 0; i < runs.length(run); i++) {
        int column = runs.column(run) + i;
        second.forEach(
            runs.target(run) + i,
            (target, gain, delay) ->
                visitor.visit(target, ScaledIndices.pair(column, gain), firstDelay + delay));
      }
    }
  }
}
