package spikejoule.network;

import java.util.List;

/**
 * A matrix or convolution as it was trained, before any folding. NeuroBench's metrics use these.
 *
 * @param feeds how spikes reach its input; the target of each is the population that it feeds
 * @param bias what earlier layers' biases add to its input
 * @param stored how many weights the file holds
 * @param zeros how many of those are zero
 */
public record WeightLayer(
    Synapses weights, List<Projection> feeds, Bias bias, long stored, long zeros) {}
