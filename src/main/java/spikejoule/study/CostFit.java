package spikejoule.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Fits unit costs by non-negative least squares on relative errors. Costs that the runs cannot tell
 * apart are pooled: they keep their old prices, times one fitted factor.
 *
 * <p>It works on the Gram matrix of the counts and the energy, from which a run is cheaply left
 * out.
 */
final class CostFit {
  /** A cost is identified if its standard error is under this share of its size. */
  private static final double MOST_ERROR = 0.5;

  /** Columns that differ by less than this share are the same, but for rounding. */
  private static final double SAME = 1e-6;

  final double[] costs;

  /** Each cost's standard error, or NaN if it is not identified. */
  final double[] errors;

  /** The factor on the old prices of the costs that are not identified. */
  final double factor;

  private final RealMatrix gram;
  private final int runs;
  private final double[] prior;

  /** Column {@code prior.length} of the Gram matrix is the energy. */
  CostFit(RealMatrix gram, int runs, double[] prior) {
    this.gram = gram;
    this.runs = runs;
    this.prior = prior;
    List<Integer> free =
        new ArrayList<>(
            IntStream.range(0, prior.length).filter(i -> gram.getEntry(i, i) > 0).boxed().toList());
    errors = new double[prior.length];
    while (dropWorst(free)) {}
    RealVector pool = pool(free);
    List<RealVector> terms = terms(free);
    RealVector energy = unit(prior.length);
    boolean scaled =
        terms.size() > free.size() && (free.isEmpty() || error(terms, free.size()) < MOST_ERROR);
    double[] found =
        scaled
            ? nonNegative(terms, energy)
            : nonNegative(terms.subList(0, free.size()), energy.subtract(pool));
    factor = scaled ? found[free.size()] : 1;
    costs =
        IntStream.range(0, prior.length)
            .mapToDouble(i -> free.contains(i) ? found[free.indexOf(i)] : factor * prior[i])
            .toArray();
  }

  /** Moves the most uncertain free cost to the pool, and returns false if none is too uncertain. */
  private boolean dropWorst(List<Integer> free) {
    List<RealVector> terms = terms(free);
    double[] found = solve(terms, unit(prior.length));
    Arrays.fill(errors, Double.NaN);
    int worst = -1;
    double worstShare = terms.size() >= runs ? -1 : MOST_ERROR;
    for (int i = 0; i < free.size(); i++) {
      errors[free.get(i)] = error(terms, i);
      double share =
          errors[free.get(i)] / Math.max(Math.max(found[i], prior[free.get(i)]), Double.MIN_NORMAL);
      if (share >= worstShare) {
        worst = i;
        worstShare = share;
      }
    }
    if (worst >= 0) {
      free.remove(worst);
    }
    return worst >= 0;
  }

  /** A term's standard error: the runs' scatter over the part that no other term explains. */
  private double error(List<RealVector> terms, int i) {
    List<RealVector> others = new ArrayList<>(terms);
    RealVector term = others.remove(i);
    double own = residual(others, solve(others, term), term);
    RealVector energy = unit(prior.length);
    double scatter =
        runs > terms.size()
            ? residual(terms, solve(terms, energy), energy) / Math.sqrt(runs - terms.size())
            : 1;
    return own < SAME * length(term) ? Double.POSITIVE_INFINITY : scatter / own;
  }

  /** One term for each free cost, and then the pool if it charges anything. */
  private List<RealVector> terms(List<Integer> free) {
    return Stream.concat(
            free.stream().map(this::unit), Stream.of(pool(free)).filter(pool -> length(pool) > 0))
        .toList();
  }

  private RealVector pool(List<Integer> free) {
    return MatrixUtils.createRealVector(
        IntStream.rangeClosed(0, prior.length)
            .mapToDouble(i -> i == prior.length || free.contains(i) ? 0 : prior[i])
            .toArray());
  }

  private RealVector unit(int column) {
    RealVector unit = MatrixUtils.createRealVector(prior.length + 1);
    unit.setEntry(column, 1);
    return unit;
  }

  private double dot(RealVector a, RealVector b) {
    return a.dotProduct(gram.operate(b));
  }

  private double length(RealVector term) {
    return Math.sqrt(Math.max(0, dot(term, term)));
  }

  private double residual(List<RealVector> terms, double[] weights, RealVector target) {
    RealVector left = target;
    for (int i = 0; i < weights.length; i++) {
      left = left.subtract(terms.get(i).mapMultiply(weights[i]));
    }
    return length(left);
  }

  /** Plain least squares, with the terms scaled to one length. */
  private double[] solve(List<RealVector> terms, RealVector target) {
    if (terms.isEmpty()) {
      return new double[0];
    }
    List<RealVector> scaled = terms.stream().map(term -> term.mapDivide(length(term))).toList();
    RealMatrix normal =
        MatrixUtils.createRealMatrix(
            scaled.stream()
                .map(a -> scaled.stream().mapToDouble(b -> dot(a, b)).toArray())
                .toArray(double[][]::new));
    RealVector weights =
        new SingularValueDecomposition(normal)
            .getSolver()
            .solve(
                MatrixUtils.createRealVector(
                    scaled.stream().mapToDouble(a -> dot(a, target)).toArray()));
    return IntStream.range(0, terms.size())
        .mapToDouble(i -> weights.getEntry(i) / length(terms.get(i)))
        .toArray();
  }

  /** Tries plain least squares on every subset of the terms, of which there are few. */
  private double[] nonNegative(List<RealVector> terms, RealVector target) {
    double[] best = new double[terms.size()];
    int all = (1 << terms.size()) - 1;
    for (int subset = all; subset > 0; subset--) {
      int[] chosen = BitSet.valueOf(new long[] {subset}).stream().toArray();
      double[] found = solve(IntStream.of(chosen).mapToObj(terms::get).toList(), target);
      double[] weights = new double[terms.size()];
      IntStream.range(0, chosen.length).forEach(i -> weights[chosen[i]] = found[i]);
      if (DoubleStream.of(found).allMatch(weight -> weight >= 0)
          && residual(terms, weights, target) < residual(terms, best, target)) {
        best = weights;
        if (subset == all) {
          break;
        }
      }
    }
    return best;
  }
}
