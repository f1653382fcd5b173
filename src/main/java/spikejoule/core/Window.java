package spikejoule.core;

import java.util.Map;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import spikejoule.spike.Packet;

/**
 * Some consecutive steps of one sample: the unit in which cores work and exchange spikes.
 *
 * @param id counts from 0 across samples
 * @param firstStep the number of its first step in the sample
 * @param last whether the sample ends with it
 * @param micros when each step comes in the sample, if the steps are single events
 * @param recorded by population, what a capture says that it sent in these steps
 */
public record Window(
    long id,
    int firstStep,
    boolean last,
    Packet input,
    IntToLongFunction micros,
    @Nullable LearningSignal signal,
    Map<Integer, Packet> recorded) {
  /** The most windows that are under way at once. So many are only if they are short. */
  public static final int IN_FLIGHT = 16;

  /** A window in which no layer is replayed. */
  public Window(
      long id,
      int firstStep,
      boolean last,
      Packet input,
      IntToLongFunction micros,
      @Nullable LearningSignal signal) {
    this(id, firstStep, last, input, micros, signal, Map.of());
  }

  public int steps() {
    return input.steps();
  }

  /** Where to keep what belongs to a window while it is under way. */
  public static int slot(long id) {
    return (int) (id % IN_FLIGHT);
  }
}
