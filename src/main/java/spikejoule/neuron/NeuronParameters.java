package spikejoule.neuron;

import java.util.function.DoublePredicate;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** One neuron's parameters. A value that makes no sense is refused by its name. Public API. */
public interface NeuronParameters {
  /** A value that may be infinite, but is never NaN. */
  double raw(String name);

  /** The step length, in the unit of the time constants. */
  double dt();

  /** The sum of the weights of all its synapses. */
  double weightSum();

  default double get(String name) {
    return check(name, Double::isFinite, "finite");
  }

  default double positive(String name) {
    return check(name, value -> value > 0 && Double.isFinite(value), "above 0 and finite");
  }

  default int whole(String name, int least, int most) {
    return (int)
        check(
            name,
            value -> value == Math.rint(value) && value >= least && value <= most,
            "a whole number from " + least + " to " + most);
  }

  /** exp(-dt / tau) for a time constant from 0, which keeps nothing, to infinity. */
  default double kept(String tau) {
    return Math.exp(-dt() / Math.abs(check(tau, value -> value >= 0, "0 or more")));
  }

  default double check(String name, DoublePredicate valid, String words) {
    double value = raw(name);
    if (!valid.test(value)) {
      throw new BadInputException(
          "'" + name + "' must be " + words + ", and holds " + Words.number(value));
    }
    return value;
  }
}
