package spikejoule.network;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import spikejoule.support.Limit;

/** Builds the {@link Synapses} between two groups of neurons from edges given one at a time. */
public final class EdgeList {
  private final int sources;
  private final int targets;

  /** Three entries for each edge: its source, target and delay. */
  private final IntArrayList fields = new IntArrayList();

  private final DoubleStream.Builder weights = DoubleStream.builder();

  public EdgeList(int sources, int targets) {
    this.sources = sources;
    this.targets = targets;
  }

  public void add(int source, int target, double weight, int delay) {
    Limit.ARRAY_VALUES.check(fields.size());
    fields.addInt(source);
    fields.addInt(target);
    fields.addInt(delay);
    weights.add(weight);
  }

  /** Each source keeps its synapses in the order given. */
  public Synapses build(Synapses.Kind kind) {
    double[] given = weights.build().toArray();
    long[] order = new long[given.length];
    Arrays.setAll(order, edge -> (long) fields.getInt(3 * edge) << 32 | edge);
    Arrays.sort(order);
    double[] row = new double[given.length];
    TargetRuns.Builder runs = new TargetRuns.Builder();
    int column = 0;
    for (int source = 0; source < sources; source++) {
      for (; column < order.length && order[column] >>> 32 == source; column++) {
        int edge = (int) order[column];
        row[column] = given[edge];
        runs.add(fields.getInt(3 * edge + 1), column, 1, fields.getInt(3 * edge + 2));
      }
      runs.endGroup();
    }
    return new Synapses(
        kind,
        targets,
        IntStream.range(0, sources).toArray(),
        new int[sources],
        new DoubleWeightRows(new double[][] {row}),
        runs.build());
  }
}
