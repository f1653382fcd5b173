package spikejoule.chip;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.Leak;

/** A price that only some chips have. Each is named as its key in a chip file. */
public enum Extra {
  LEAK_LINEAR,
  LEAK_EXPONENTIAL,
  LEAK_TWO_STATE,
  /** Listing a neuron that input has reached. */
  WAKE,
  /** A leaky neuron's time stamp, and the leak that it missed. */
  CATCH_UP,
  /** In place of a visit, an update and a wake, where there are no steps. */
  EVENT_UPDATE,
  /** In place of the visit, for the output layer. */
  OUTPUT_VISIT,
  /** In place of the synapse's own price, as is the next. */
  SYNAPSE_FROM_INPUT,
  SYNAPSE_TO_OUTPUT,
  /** A message that goes from one chip to the next. */
  CHIP_LINK,
  /** One weight that learns, on one core. */
  WEIGHT_UPDATE;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Null for a leak that costs nothing more, or is not known. */
  public static @Nullable Extra of(Leak leak) {
    return switch (leak) {
      case LINEAR -> LEAK_LINEAR;
      case EXPONENTIAL -> LEAK_EXPONENTIAL;
      case TWO_STATE -> LEAK_TWO_STATE;
      case NONE, OTHER -> null;
    };
  }
}
