package spikejoule.importer.sanafe;

import java.util.BitSet;
import java.util.List;
import spikejoule.chip.SanaFeAttributes;
import spikejoule.io.Yaml;
import spikejoule.neuron.Compartment;
import spikejoule.neuron.Compartment.Bound;
import spikejoule.neuron.Compartment.ResetMode;
import spikejoule.neuron.SpikeTrain;
import spikejoule.support.Words;

/** Turns a SANA-FE neuron's attributes into a {@link Compartment}, with SANA-FE's defaults. */
final class CompartmentReader {
  private CompartmentReader() {}

  /** {@code seed} is for an input neuron's random spikes. */
  static Compartment of(SanaFeAttributes own, boolean input, long seed) {
    return new Compartment(
        own.number("input_decay", 0),
        own.number("leak_decay", 1),
        own.number("bias", 0),
        own.number("potential", 0),
        bound(own, "", ResetMode.HARD),
        bound(own, "reverse_", ResetMode.NONE),
        own.find("refractory_delay").map(steps -> steps.integer(0, Integer.MAX_VALUE)).orElse(0),
        own.flag("force_update"),
        input ? train(own, seed) : null);
  }

  private static Bound bound(SanaFeAttributes own, String prefix, ResetMode usual) {
    ResetMode mode = own.find(prefix + "reset_mode").map(CompartmentReader::mode).orElse(usual);
    if (mode == ResetMode.SATURATE && prefix.isEmpty()) {
      throw own.get("reset_mode").fault("'saturate' is a mode of reverse_reset_mode only");
    }
    return new Bound(own.number(prefix + "threshold", 0), mode, own.number(prefix + "reset", 0));
  }

  private static ResetMode mode(Yaml word) {
    return Words.choose(ResetMode.class, "line " + word.line() + ": reset mode", word.text());
  }

  private static SpikeTrain train(SanaFeAttributes own, long seed) {
    BitSet listed = new BitSet();
    List<Yaml> steps = own.find("spikes").map(Yaml::items).orElse(List.of());
    for (int step = 0; step < steps.size(); step++) {
      listed.set(step, steps.get(step).flag());
    }
    double rate = share(own, "rate");
    return new SpikeTrain(listed, rate == 0 ? 0 : (long) (1 / rate), share(own, "poisson"), seed);
  }

  private static double share(SanaFeAttributes own, String name) {
    double value = own.number(name, 0);
    if (value < 0 || value > 1) {
      throw own.get(name).fault("'" + name + "' is spikes a step, and must be from 0 to 1");
    }
    return value;
  }
}
