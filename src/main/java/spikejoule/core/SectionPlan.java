package spikejoule.core;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.BitUtil;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.InputPort;
import spikejoule.neuron.NeuronModel;

/**
 * Everything about a section that does not change while it runs.
 *
 * @param feeders the sections that send it spikes, in the order of its inbox; the input is {@code
 *     Network.INPUT}
 * @param forward the projections delivered before the step that sent their spikes is run here
 * @param feedback the projections delivered after it
 * @param readout null unless it is part of the output
 * @param marksUpdates whether to report which neurons were updated, and not just how many
 */
record SectionPlan(
    int number,
    Section section,
    NeuronModel model,
    List<Integer> feeders,
    List<IncomingProjection> forward,
    List<IncomingProjection> feedback,
    @Nullable Readout readout,
    boolean marksUpdates) {
  /** A leaky neuron's state and coefficients. */
  private static final int NEURON_BYTES = 56;

  private static final int SECTION_BYTES = 4096;

  Stream<IncomingProjection> afferents() {
    return Stream.concat(forward.stream(), feedback.stream());
  }

  Stream<SectionSynapses> synapses() {
    return afferents().map(IncomingProjection::synapses);
  }

  /** The length of its delay ring, which is a power of two. */
  int slots() {
    return BitUtil.findNextPositivePowerOfTwo(
        afferents().mapToInt(IncomingProjection::reach).max().orElse(0) + 1);
  }

  /** The second input port that its projections use, or {@code SYNAPSE} if there is none. */
  InputPort side() {
    return afferents()
        .map(IncomingProjection::port)
        .max(Comparator.naturalOrder())
        .orElse(InputPort.SYNAPSE);
  }

  /** The memory that each running copy takes. */
  long stateBytes() {
    long sum =
        (model.wide() ? Double.BYTES : Float.BYTES) * (side() == InputPort.SYNAPSE ? 1L : 2L);
    return SECTION_BYTES + section.size() * (NEURON_BYTES + sum * slots());
  }
}
