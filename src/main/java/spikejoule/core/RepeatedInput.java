package spikejoule.core;

import org.jspecify.annotations.Nullable;
import spikejoule.neuron.SynapticInput;
import spikejoule.spike.Packet;

/**
 * Delivers a projection to one section, and sums it only once while its words stay the same from
 * step to step, as those of a still image do. Sums are kept and reused only where nothing else has
 * been added before them, so they have the same bits as if they were added afresh. Not thread-safe.
 */
final class RepeatedInput {
  private final IncomingProjection projection;
  private final int neurons;
  private @Nullable SynapticInput kept;

  /** Whether {@link #kept} holds the sums of the next step. */
  private boolean ready;

  /** The projection must have no delays, and must sum in single precision. */
  RepeatedInput(IncomingProjection projection, int neurons) {
    this.projection = projection;
    this.neurons = neurons;
  }

  @SuppressWarnings("ReferenceEquality") // Two projections may be equal, and both must be added.
  boolean delivers(IncomingProjection other) {
    return other == projection;
  }

  /** As {@link IncomingProjection#deliver}. It must be called for every step in turn. */
  void deliver(
      Packet[] inbox, int step, SynapticInput[] ring, int now, IncomingProjection.Merger merger) {
    SynapticInput input = ring[(now + projection.lag()) & (ring.length - 1)];
    boolean first = input.isEmpty();
    boolean reused = first && ready;
    if (reused && kept != null) {
      input.copyFrom(kept);
    } else {
      projection.deliver(inbox, step, ring, now, merger);
    }
    ready = first && !input.isEmpty() && nextStepRepeats(inbox, step);
    if (ready && !reused) {
      kept = kept == null ? new SynapticInput(neurons, false) : kept;
      kept.copyFrom(input);
    }
  }

  private boolean nextStepRepeats(Packet[] inbox, int step) {
    for (int feeder : projection.feeders()) {
      if (!inbox[feeder].repeatsAfter(step)) {
        return false;
      }
    }
    return true;
  }
}
