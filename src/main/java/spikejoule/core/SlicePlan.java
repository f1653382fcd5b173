package spikejoule.core;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spikejoule.mapping.Slice;
import spikejoule.neuron.NeuronModel;

/**
 * Everything about a slice that does not change while it runs.
 *
 * @param feeders the slices that it hears, in the order of its inbox; the input is {@link
 *     Network#INPUT}
 * @param forward the inlets delivered before the step that sent their spikes is run here
 * @param feedback the inlets delivered after it
 * @param readout null unless it is part of the output
 * @param marksUpdates whether to report which neurons were updated, and not just how many
 */
record SlicePlan(
    int number,
    Slice slice,
    NeuronModel model,
    List<Integer> feeders,
    List<Inlet> forward,
    List<Inlet> feedback,
    @Nullable Readout readout,
    boolean marksUpdates) {}
