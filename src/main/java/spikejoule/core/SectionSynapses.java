package spikejoule.core;

import static java.util.Objects.requireNonNull;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;
import spikejoule.network.DoubleWeightRows;
import spikejoule.network.Synapses;
import spikejoule.network.TargetRuns;

/**
 * The synapses of a projection that reach one section. Every process measures them, but only one
 * that runs the section builds their table. The runs are walked for each, because keeping their
 * pieces would cost memory in the other processes.
 */
final class SectionSynapses {
  private final Synapses synapses;
  private final TargetRuns runs;
  private final int[] neurons;
  private final int[] groups;
  private int longestDelay;
  private final long bytes;
  private final WeightColumns weights;
  private @Nullable SynapseTable table;

  /**
   * {@code sharedColumns} has the columns of the projection's other sections, and gains new ones.
   */
  SectionSynapses(Synapses synapses, int[] neurons, Map<IntBuffer, WeightColumns> sharedColumns) {
    this.synapses = synapses;
    this.runs = synapses.runs();
    this.neurons = neurons;
    IntHashSet reached = new IntHashSet();
    long[] entries = {0};
    boolean wide = synapses.wideRows() != null;
    int[] used =
        visit(
            (run, skipped, length) -> {
              reached.add(runs.group(run));
              longestDelay = Math.max(longestDelay, runs.delay(run));
              entries[0] +=
                  wide || runs.delay(run) > 0
                      ? length
                      : length / RowAdder.WIDTH + length % RowAdder.WIDTH;
            });
    boolean copies = !wide && !sharedColumns.containsKey(IntBuffer.wrap(used));
    weights =
        sharedColumns.computeIfAbsent(
            IntBuffer.wrap(used), own -> new WeightColumns(synapses.rows()));
    groups = reached.stream().mapToInt(Integer::intValue).sorted().toArray();
    bytes =
        (wide || longestDelay > 0 ? 12 : 8) * entries[0]
            + 24L * groups.length
            + (copies ? synapses.rows().bytes(used.length) : 0)
            + (copies && mayGather()
                ? (long) Float.BYTES
                    * synapses.rows().count()
                    * WeightColumns.flatStride(used.length)
                : 0);
  }

  private boolean mayGather() {
    return synapses.kind() == Synapses.Kind.CONV && longestDelay == 0 && groups.length > 1;
  }

  /** Visits the pieces of the runs that reach the section, and returns their columns, ascending. */
  private int[] visit(TargetRuns.Visitor visitor) {
    LongStream.Builder used = LongStream.builder();
    runs.reaching(
        neurons,
        (run, skipped, length) -> {
          if (synapses.members(runs.group(run)) > 0) {
            visitor.visit(run, skipped, length);
            used.add(WeightColumns.range(runs.column(run) + skipped, length));
          }
        });
    return WeightColumns.union(used.build().toArray());
  }

  /** The projection's groups that have any synapse here, ascending. Must not be written. */
  int[] groups() {
    return groups;
  }

  int longestDelay() {
    return longestDelay;
  }

  /** The bytes that {@link #build} would still allocate. */
  synchronized long bytes() {
    return table == null ? bytes : 0;
  }

  /** Builds the table, unless it exists. Thread-safe. */
  synchronized void build() {
    if (table == null) {
      table = newTable();
    }
  }

  /** The table, for a caller that has already called {@link #build}. */
  SynapseTable table() {
    return requireNonNull(table);
  }

  /** A table of its own over whole rows of other weights, which the caller may go on changing. */
  SynapseTable tableOver(float[][] rows) {
    IntArrayList pieces = new IntArrayList();
    visit(into(pieces));
    return rowTable(rows, localRuns(pieces, IntStream.range(0, rows[0].length).toArray()));
  }

  private static TargetRuns.Visitor into(IntArrayList pieces) {
    return (run, skipped, length) -> {
      pieces.addInt(run);
      pieces.addInt(skipped);
      pieces.addInt(length);
    };
  }

  private SynapseTable newTable() {
    IntArrayList pieces = new IntArrayList();
    int[] columns = visit(into(pieces));
    TargetRuns local = localRuns(pieces, columns);
    DoubleWeightRows wide = synapses.wideRows();
    if (wide != null) {
      return new DoubleTable(synapses, wide, columns, local, groups);
    }
    Strips strips = mayGather() ? Strips.of(local, neurons.length, ListAdder.WIDTH) : null;
    if (strips == null) {
      return rowTable(weights.copy(columns), local);
    }
    SynapseTable sparse =
        strips.width < GatherTable.WIDE ? rowTable(weights.copy(columns), local) : null;
    return new GatherTable(synapses, weights.flat(columns), strips, groups, sparse);
  }

  private SynapseTable rowTable(float[][] rows, TargetRuns local) {
    boolean whole =
        local.count() == 1
            && local.length(0) == neurons.length
            && rows[0].length == neurons.length
            && local.delay(0) == 0
            && synapses.members(groups[0]) == synapses.sources();
    return whole
        ? new DenseTable(synapses.rowOf(), rows)
        : new RunTable(synapses, rows, local, groups);
  }

  /**
   * The pieces in their runs' order, renumbered to the section's own neurons and columns. A piece
   * is its run's number, the synapses skipped, and its length.
   */
  private TargetRuns localRuns(IntArrayList pieces, int[] columns) {
    long[] order = new long[pieces.size() / 3];
    Arrays.setAll(order, piece -> (long) pieces.getInt(3 * piece) << 32 | piece);
    Arrays.sort(order);
    TargetRuns.Builder local = new TargetRuns.Builder();
    for (int i = 0; i < order.length; i++) {
      int run = (int) (order[i] >>> 32);
      int skipped = pieces.getInt(3 * (int) order[i] + 1);
      local.add(
          Arrays.binarySearch(neurons, runs.target(run) + skipped),
          Arrays.binarySearch(columns, runs.column(run) + skipped),
          pieces.getInt(3 * (int) order[i] + 2),
          runs.delay(run));
      if (i + 1 == order.length || runs.group((int) (order[i + 1] >>> 32)) != runs.group(run)) {
        local.endGroup();
      }
    }
    return local.build();
  }
}
