package spikejoule.network;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import spikejoule.network.Synapses.Kind;
import spikejoule.support.Limit;

/** Composes two consecutive linear maps into one, in which shared weights stay shared. */
public final class Folding {
  private final Synapses first;
  private final Synapses second;
  private final Kind kind;
  private final int channels;
  private final List<float[]> columns = new ArrayList<>();

  /** Per target channel, the columns already stored, so that a kernel is stored once. */
  private final Int2ObjectHashMap<Map<FloatBuffer, Integer>> stored = new Int2ObjectHashMap<>();

  private Folding(Synapses first, Synapses second, int channels) {
    this.first = first;
    this.second = second;
    this.kind = first.kind().with(second.kind());
    this.channels = channels;
  }

  /** The map that applies {@code first} and then {@code second}, which ends in {@code target}. */
  public static Synapses fold(Synapses first, Synapses second, Shape target) {
    Kind kind = first.kind().with(second.kind());
    if (first.isEmpty() || second.isEmpty()) {
      return LinearMaps.none(first.sources(), second.targets());
    }
    if (second.isIdentity()) {
      return first.as(kind);
    }
    SingleTargetMap ending =
        second.sources() == second.targets() ? SingleTargetMap.of(second) : null;
    if (ending != null && ending.keepsOrder(second.targets())) {
      return ending.weight() == 1 && ending.delay() == 0
          ? first.as(kind)
          : scale(first, ending, kind);
    }
    Synapses product = SourceFolding.fold(first, second, kind);
    product = product != null ? product : TargetFolding.fold(first, second, kind);
    return product != null ? product : new Folding(first, second, target.channels()).multiply();
  }

  /** Folds one gain and one delay for all targets. */
  private static Synapses scale(Synapses first, SingleTargetMap ending, Kind kind) {
    return new Synapses(
        kind,
        first.targets(),
        first.groupOf(),
        first.rowOf(),
        first.rows().scaled(ending.weight()),
        first.runs().withDelays(delay -> delay + ending.delay()));
  }

  /** The product keeps the first map's groups and rows, and gets new runs and columns. */
  private Synapses multiply() {
    Limit.FOLDING_WORK.check((double) first.count() * second.count() / second.sources());
    TargetRuns.Builder runs = new TargetRuns.Builder();
    for (int group = 0; group < first.runs().groups(); group++) {
      Long2ObjectHashMap<double[]> sums = sums(group);
      long[] keys = sums.keySet().stream().mapToLong(Long::longValue).sorted().toArray();
      for (long key : keys) {
        int target = (int) key;
        runs.add(target, column(target, requireNonNull(sums.get(key))), 1, (int) (key >>> 32));
      }
      runs.endGroup();
    }
    float[][] rows = new float[first.rows().count()][columns.size()];
    for (int column = 0; column < columns.size(); column++) {
      for (int row = 0; row < rows.length; row++) {
        rows[row][column] = columns.get(column)[row];
      }
    }
    return new Synapses(kind, second.targets(), first.groupOf(), first.rowOf(), rows, runs.build());
  }

  /** A group's weights, one per row, by delay (the high half of the key) and target. */
  private Long2ObjectHashMap<double[]> sums(int group) {
    Long2ObjectHashMap<double[]> sums = new Long2ObjectHashMap<>();
    TargetRuns runs = first.runs();
    double[] through = new double[first.rows().count()];
    for (int run = runs.first(group); run < runs.first(group + 1); run++) {
      long firstDelay = runs.delay(run);
      for (int i = 0; i < runs.length(run); i++) {
        for (int row = 0; row < through.length; row++) {
          through[row] = first.rows().at(row, runs.column(run) + i);
        }
        second.forEach(
            runs.target(run) + i,
            (target, weight, delay) -> {
              long key = (firstDelay + delay) << 32 | target;
              double[] sum = sums.get(key);
              if (sum == null) {
                sum = new double[through.length];
                sums.put(key, sum);
              }
              for (int row = 0; row < through.length; row++) {
                sum[row] += through[row] * weight;
              }
            });
      }
    }
    return sums;
  }

  private int column(int target, double[] sum) {
    float[] weights = new float[sum.length];
    for (int row = 0; row < sum.length; row++) {
      weights[row] = (float) sum[row];
    }
    if (kind == Kind.CONV) {
      Integer known =
          stored
              .computeIfAbsent(target % channels, (int channel) -> new HashMap<>())
              .putIfAbsent(FloatBuffer.wrap(weights), columns.size());
      if (known != null) {
        return known;
      }
    }
    columns.add(weights);
    Limit.ARRAY_VALUES.check((double) columns.size() * sum.length);
    return columns.size() - 1;
  }
}
