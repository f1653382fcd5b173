package spikejoule.mapping;

import java.util.Locale;
import java.util.function.ToLongFunction;
import spikejoule.chip.Chip;
import spikejoule.chip.CoreLimits;

/** Something that a core has a limited amount of. */
public enum CoreResource {
  NEURONS("neurons", CoreLimits::neurons),
  INPUT_AXONS("input axons (fan-in)", CoreLimits::inputAxons),
  OUTPUT_AXONS("output axons (fan-out)", CoreLimits::outputAxons),
  SYNAPSES("synapses", CoreLimits::synapses),
  SYNAPSE_BITS("bits of synapse memory", CoreLimits::synapseBits),
  DELAY_STEPS("steps of delay", CoreLimits::delaySteps),
  DELAY_CELLS("delay cells", CoreLimits::delayCells);

  private final String label;

  @SuppressWarnings("ImmutableEnumChecker") // Always a method reference.
  private final ToLongFunction<CoreLimits> limit;

  CoreResource(String label, ToLongFunction<CoreLimits> limit) {
    this.label = label;
    this.limit = limit;
  }

  public long limit(CoreLimits limits) {
    return limit.applyAsLong(limits);
  }

  /** Returns text such as "5,000 input axons (fan-in), and a core of loihi allows 4,096". */
  String excess(long needed, Chip chip) {
    return String.format(
        Locale.ROOT,
        "%,d %s, and a core of %s allows %,d",
        needed,
        label,
        chip.name(),
        limit(chip.limits()));
  }
}
