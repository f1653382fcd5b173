package spikejoule.network;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * A constant input to each neuron of a layer. A bias that has passed through a delay starts late,
 * so the class stores the amounts that begin at each step. Immutable.
 */
public final class Bias {
  public static final Bias NONE = new Bias(new TreeMap<>());

  private final SortedMap<Integer, double[]> onsets;

  private Bias(SortedMap<Integer, double[]> onsets) {
    this.onsets = onsets;
  }

  public static Bias of(double[] values) {
    return DoubleStream.of(values).allMatch(value -> value == 0)
        ? NONE
        : new Bias(new TreeMap<>(Map.of(0, values)));
  }

  public boolean isNone() {
    return onsets.isEmpty();
  }

  /** Returns each neuron's bias once every part of it has begun. */
  public double[] steady(int size) {
    return onsets.values().stream().reduce(new double[size], Bias::add);
  }

  public Bias plus(Bias other) {
    SortedMap<Integer, double[]> sum = new TreeMap<>(onsets);
    other.onsets.forEach((step, values) -> sum.merge(step, values, Bias::add));
    return new Bias(sum);
  }

  /** Returns the bias that comes out when this one passes through a linear map. */
  public Bias through(Synapses map) {
    SortedMap<Integer, double[]> mapped = new TreeMap<>();
    onsets.forEach(
        (step, values) -> {
          for (int source = 0; source < values.length; source++) {
            spread(map, source, values[source], step, mapped);
          }
        });
    return new Bias(mapped);
  }

  private static void spread(
      Synapses map, int source, double value, int step, Map<Integer, double[]> onsets) {
    int group = map.groupOf()[source];
    if (group == Synapses.NO_GROUP) {
      return;
    }
    TargetRuns runs = map.runs();
    WeightRows rows = map.rows();
    int row = map.rowOf()[source];
    for (int run = runs.first(group); run < runs.first(group + 1); run++) {
      double[] sums =
          onsets.computeIfAbsent(step + runs.delay(run), onset -> new double[map.targets()]);
      int target = runs.target(run);
      int column = runs.column(run);
      for (int i = 0, length = runs.length(run); i < length; i++) {
        sums[target + i] += value * rows.at(row, column + i);
      }
    }
  }

  /** Returns the total bias, keyed by each step at which it changes. */
  public Map<Integer, float[]> totals() {
    Map<Integer, float[]> totals = new TreeMap<>();
    double[] sum = null;
    for (Map.Entry<Integer, double[]> onset : onsets.entrySet()) {
      sum = sum == null ? onset.getValue() : add(sum, onset.getValue());
      float[] total = new float[sum.length];
      for (int i = 0; i < total.length; i++) {
        total[i] = (float) sum[i];
      }
      totals.put(onset.getKey(), total);
    }
    return totals;
  }

  private static double[] add(double[] a, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + b[i]);
    return sum;
  }
}
