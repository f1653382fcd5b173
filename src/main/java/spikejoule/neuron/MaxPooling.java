package spikejoule.neuron;

import java.util.Arrays;
import java.util.Map;
import spikejoule.neuron.LeakyModel.Term;

/**
 * The neurons of a max pool over spikes, each of which is an OR of its window. They are IF neurons
 * with weights of 1, a threshold of one half and a reset to 0. Any input fires them, so they end
 * every step at rest and need no leak.
 */
public final class MaxPooling {
  /** The node's type, which no registered model may take as its name. */
  public static final String NAME = "MaxPool2d";

  private MaxPooling() {}

  public static NeuronModel model(int size) {
    float[] thresholds = new float[size];
    Arrays.fill(thresholds, 0.5f);
    return new LeakyModel(
        NAME,
        NeuronModel.Output.SPIKES,
        FiringRule.DEFAULT,
        Map.of(Term.THRESHOLD, thresholds),
        Map.of(),
        LeakyModel.Arithmetic.FLOAT);
  }

  /** Whether a layer is a max pool, which no option that changes neurons may change. */
  public static boolean is(NeuronModel model) {
    return model.name().equals(NAME);
  }
}
