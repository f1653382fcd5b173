package spikejoule.importer.graph;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import spikejoule.importer.Framework;
import spikejoule.importer.ModelOptions;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/**
 * The step length dt. NIR does not store it, so it is given, inferred or guessed.
 *
 * @param reason where it came from, in words
 * @param guessed whether nothing in the file or the options supports it
 */
record StepLength(double dt, String reason, boolean guessed) {
  private static final double TOLERANCE = 1e-4;

  static StepLength resolve(List<Node> nodes, ModelOptions options) {
    Framework like = options.like();
    if (options.dt() != null) {
      return new StepLength(options.dt(), "given", false);
    }
    if (like == Framework.ROCKPOOL) {
      OptionalDouble implied = common(nodes, (tau, r) -> tau * lambertW(1 / r));
      if (implied.isPresent()) {
        return new StepLength(
            implied.getAsDouble(), "inferred from r = tau exp(-dt/tau) / dt", false);
      }
    }
    if (like != null) {
      return new StepLength(like.dt(), Words.of(like) + "'s default", false);
    }
    OptionalDouble implied = common(nodes, (tau, r) -> tau / r);
    List<Node> leaky = nodes.stream().filter(node -> node.type.isLeaky()).toList();
    // Norse and sinabs write r = 1 whatever the step, so that says nothing.
    if (implied.isPresent() && !leaky.stream().allMatch(StepLength::hasUnitResistance)) {
      return new StepLength(implied.getAsDouble(), "inferred from r = tau / dt", false);
    }
    if (leaky.isEmpty()) {
      boolean plain =
          nodes.stream().allMatch(n -> n.type != NodeType.DELAY && hasUnitResistance(n));
      return new StepLength(1, plain ? "inferred from r = 1 with no leak" : "a guess", !plain);
    }
    boolean inSteps = leaky.stream().allMatch(node -> tau(node).values().allMatch(tau -> tau >= 1));
    return inSteps
        ? new StepLength(1, "a guess: the time constants look like steps", true)
        : new StepLength(1e-3, "a guess: the time constants look like seconds", true);
  }

  private static boolean hasUnitResistance(Node node) {
    return node.find("r").stream().flatMapToDouble(Tensor::values).allMatch(r -> r == 1);
  }

  private static Tensor tau(Node node) {
    return BadInputException.within(node, () -> node.get(node.type.isCuba() ? "tau_mem" : "tau"));
  }

  /** The dt that every leaky neuron's tau and r imply, if they agree. */
  private static OptionalDouble common(List<Node> nodes, DoubleBinaryOperator implied) {
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    for (Node node : nodes) {
      if (node.type.isLeaky()) {
        Tensor tau = tau(node);
        Tensor r = node.find("r").orElse(Tensor.scalar(1));
        IntStream.range(0, Math.max(tau.size(), r.size()))
            .filter(i -> Double.isFinite(tau.at(i % tau.size())))
            .forEach(
                i ->
                    seen.accept(implied.applyAsDouble(tau.at(i % tau.size()), r.at(i % r.size()))));
      }
    }
    boolean agree = seen.getMin() > 0 && seen.getMax() / seen.getMin() < 1 + TOLERANCE;
    return seen.getCount() > 0 && agree
        ? OptionalDouble.of(Double.parseDouble(Words.number(seen.getAverage())))
        : OptionalDouble.empty();
  }

  /** The w with w exp(w) = x, by Newton's method. */
  private static double lambertW(double x) {
    double w = Math.log1p(x);
    for (int i = 0; i < 30; i++) {
      w -= (w - x * Math.exp(-w)) / (1 + w);
    }
    return w;
  }
}
