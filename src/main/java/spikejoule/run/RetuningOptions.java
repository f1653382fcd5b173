package spikejoule.run;

import java.util.List;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.neuron.Leak;
import spikejoule.neuron.Retuning;
import spikejoule.option.Options;
import spikejoule.option.Parsers;
import spikejoule.support.BadInputException;
import spikejoule.trace.Binning;

/** The options that change a trained network's neurons before it runs. */
public final class RetuningOptions {
  public static final List<String> KEYS =
      List.of("leak", "tau_mem", "tau_syn", "threshold", "weight_bits");
  static final String CAUTION =
      "changing a trained network's leak is not the same as retraining it with that leak";

  private RetuningOptions() {}

  static Retuning parse(Options options, Binning binning) {
    Leak leak = options.choice("leak", Leak.class);
    if (leak == Leak.OTHER) {
      throw Parsers.expected("none, linear, exponential or two-state", "other").in("--leak");
    }
    return new Retuning(
        leak,
        options.parsed("tau_mem", word -> kept(word, binning)),
        options.parsed("tau_syn", word -> kept(word, binning)),
        options.positive("threshold"));
  }

  /** The share that a time constant, in steps or with a unit, keeps from step to step. */
  private static double kept(String word, Binning binning) {
    if (word.matches("(?i)inf(inity)?")) {
      return 1;
    }
    double steps =
        word.matches(".*[\\d.]")
            ? Parsers.number(word)
            : Parsers.duration(word).doubleValue() / binning.micros("a time with a unit");
    if (steps < 0) {
      throw Parsers.expected("0 or more, or inf", word);
    }
    return Math.exp(-1 / Math.abs(steps));
  }

  static Network apply(Retuning retuning, Network network) {
    return network.with(
        network.populations().stream()
            .map(
                p ->
                    BadInputException.within(
                        "layer '" + p.name() + "'",
                        () ->
                            new Population(
                                p.name(), p.shape(), retuning.apply(p.model(), p.size()))))
            .toList(),
        network.projections());
  }
}
