package spikejoule.network;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import spikejoule.network.Synapses.Kind;

/** Makes the {@link Synapses} of matrices and element-wise maps. */
public final class LinearMaps {
  /** A weight, by target and source neuron. */
  public interface Weights {
    float at(int target, int source);

    /** Copies the weights of all of a target's sources. */
    default void read(int target, float[] into) {
      for (int source = 0; source < into.length; source++) {
        into[source] = at(target, source);
      }
    }
  }

  private LinearMaps() {}

  public static Synapses dense(int targets, int sources, Weights weights) {
    return matrix(new WeightRows(sources, targets, weights).held());
  }

  /** Like {@link #dense}, but it reads each weight when it is needed and keeps no copy. */
  public static Synapses denseView(int targets, int sources, Weights weights) {
    return matrix(new WeightRows(sources, targets, weights));
  }

  private static Synapses matrix(WeightRows rows) {
    int sources = rows.count();
    int targets = rows.width();
    TargetRuns runs = new TargetRuns.Builder().add(0, 0, targets, 0).endGroup().build();
    return new Synapses(Kind.DENSE, targets, new int[sources], counting(sources), rows, runs);
  }

  /** Joins each source to one target. */
  public static Synapses oneToOne(
      int sources,
      int targets,
      IntUnaryOperator target,
      IntToDoubleFunction weight,
      IntUnaryOperator delay) {
    float[] row = new float[sources];
    TargetRuns.Builder runs = new TargetRuns.Builder();
    for (int source = 0; source < sources; source++) {
      row[source] = (float) weight.applyAsDouble(source);
      int reached = target.applyAsInt(source);
      if (reached >= 0) {
        runs.add(reached, source, 1, delay.applyAsInt(source));
      }
      runs.endGroup();
    }
    return new Synapses(
        Kind.SPARSE,
        targets,
        counting(sources),
        new int[sources],
        new float[][] {row},
        runs.build());
  }

  /** Passes each source on to one target unchanged, or to none where that is negative. */
  public static Synapses selection(int sources, int targets, IntUnaryOperator target) {
    return oneToOne(sources, targets, target, source -> 1, source -> 0);
  }

  /** A map with no synapses. */
  public static Synapses none(int sources, int targets) {
    return selection(sources, targets, source -> -1);
  }

  /** A reshape in C order, as a map between the neurons of the two shapes. */
  public static Synapses reshape(Shape from, Shape to) {
    return from.isNumberedAs(to)
        ? Synapses.identity(from.size())
        : selection(from.size(), to.size(), neuron -> to.neuron(from.index(neuron)));
  }

  static int[] counting(int size) {
    int[] numbers = new int[size];
    for (int i = 0; i < size; i++) {
      numbers[i] = i;
    }
    return numbers;
  }
}
