package spikejoule.importer.graph;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import spikejoule.network.Shape;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/** Converts a node's delays to whole steps, and warns if any had to be rounded. */
final class Delays {
  private Delays() {}

  static int[] perWeight(Node node, double dt, Consumer<String> warnings) {
    Tensor weight = node.get("weight");
    Tensor delay = node.find("delay").isPresent() ? node.finite("delay") : Tensor.scalar(0);
    if (delay.size() != 1 && !Arrays.equals(delay.axes(), weight.axes())) {
      throw new BadInputException(
          "'delay' has the shape %s, and must be one number or have the weights' %s"
              .formatted(Shape.text(delay.axes()), Shape.text(weight.axes())));
    }
    return steps(
        node,
        IntStream.range(0, weight.size()).mapToDouble(i -> delay.at(i % delay.size())).toArray(),
        dt,
        warnings);
  }

  static int[] steps(Node node, double[] times, double dt, Consumer<String> warnings) {
    double[] steps = DoubleStream.of(times).map(time -> time / dt).toArray();
    if (DoubleStream.of(steps).anyMatch(delay -> delay < 0)) {
      throw new BadInputException("'delay' must not be negative");
    }
    String at = "dt = " + Words.number(dt);
    Limit.DELAY_STEPS.check(Math.rint(DoubleStream.of(steps).max().orElse(0)), "'delay' at " + at);
    if (DoubleStream.of(steps).anyMatch(delay -> Math.abs(delay - Math.rint(delay)) > 1e-3)) {
      warnings.accept(node + ": delays that are not whole steps at " + at + " were rounded");
    }
    return DoubleStream.of(steps).mapToInt(delay -> (int) Math.round(delay)).toArray();
  }
}
