package spikejoule.neuron;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.LeakyModel.Term;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/**
 * Changes a trained layer's leak and threshold. The gains stay, so a spike has the same first
 * effect and only decays differently. A null component leaves that value as it is.
 *
 * @param voltageKept the share that is kept from step to step, as is {@code currentKept}
 * @param threshold the factor on each threshold
 */
public record Retuning(
    @Nullable Leak leak,
    @Nullable Double voltageKept,
    @Nullable Double currentKept,
    @Nullable Double threshold) {

  public boolean changesLeak() {
    return leak != null || voltageKept != null || currentKept != null;
  }

  public NeuronModel apply(NeuronModel model, int size) {
    if ((!changesLeak() && threshold == null) || MaxPooling.is(model)) {
      return model;
    }
    if (!(model instanceof LeakyModel leaky)) {
      throw new BadInputException(
          "the leak and threshold of these %s neurons can be changed only in their file"
              .formatted(model.name()));
    }
    boolean whole = leaky.arithmetic() == LeakyModel.Arithmetic.LOIHI;
    if (whole && leak == Leak.LINEAR) {
      throw new BadInputException("--leak linear: Loihi's arithmetic has no such leak");
    }
    Map<Term, float[]> terms = new EnumMap<>(Term.class);
    for (Term term : Term.values()) {
      terms.put(term, new float[size]);
    }
    for (int i = 0; i < size; i++) {
      Map<Term, Double> changed = neuron(leaky, i, whole);
      for (Term term : Term.values()) {
        requireNonNull(terms.get(term))[i] =
            changed.getOrDefault(term, (double) leaky.term(term, i)).floatValue();
      }
    }
    LeakyModel retuned =
        new LeakyModel(
            model.name(), model.output(), leaky.rule(), terms, leaky.biases(), leaky.arithmetic());
    Leak found = retuned.leak(size);
    if (leak != null && found != leak && model.output() == NeuronModel.Output.SPIKES) {
      String needed = leak == Leak.TWO_STATE ? "a --tau-syn above 0" : "a finite --tau-mem";
      throw new BadInputException(
          "--leak %s needs %s, which the layer lacks".formatted(Words.of(leak), needed));
    }
    return found == model.leak(size) ? retuned : retuned.named(name(found, model.output()));
  }

  private static String name(Leak leak, NeuronModel.Output output) {
    String stem =
        switch (leak) {
          case NONE -> "I";
          case LINEAR -> "LinearLeakLI";
          case TWO_STATE -> "CubaLI";
          default -> "LI";
        };
    return output == NeuronModel.Output.SPIKES ? stem + "F" : stem;
  }

  private Map<Term, Double> neuron(LeakyModel model, int i, boolean whole) {
    double before = model.voltageKept(i);
    double kept = leak == Leak.NONE ? 1 : Objects.requireNonNullElse(voltageKept, before);
    double current =
        leak != null && leak != Leak.TWO_STATE
            ? 0
            : Objects.requireNonNullElse(currentKept, model.currentKept(i));
    double level = model.term(Term.THRESHOLD, i) * Objects.requireNonNullElse(threshold, 1.0);
    if (whole) {
      return Map.of(
          Term.VOLTAGE_KEPT, Math.rint(kept * LoihiBitWidths.DECAY_ONE) / LoihiBitWidths.DECAY_ONE,
          Term.CURRENT_KEPT,
              Math.rint(current * LoihiBitWidths.DECAY_ONE) / LoihiBitWidths.DECAY_ONE,
          Term.THRESHOLD,
              Math.rint(level / LoihiBitWidths.WEIGHT_UNIT) * LoihiBitWidths.WEIGHT_UNIT);
    }
    boolean linear = leak == Leak.LINEAR && Double.isFinite(level);
    // The drift is the pull towards the resting voltage, which stays where it was.
    double pull = before == 1 ? 1 : (1 - kept) / (1 - before);
    return Map.of(
        Term.VOLTAGE_KEPT,
        linear ? 1 : kept,
        Term.VOLTAGE_LOST,
        linear ? (1 - kept) * Math.abs(level) / 2 : 0,
        Term.CURRENT_KEPT,
        current,
        Term.DRIFT,
        model.term(Term.DRIFT, i) * pull,
        Term.THRESHOLD,
        level);
  }
}
