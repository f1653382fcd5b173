package spikejoule.network;

import org.jspecify.annotations.Nullable;

/**
 * How a model's file says that its output becomes the scores of a prediction.
 *
 * @param reduction how the steps of an output that does not spike become one value; null if unsaid
 * @param classes how many equal groups of consecutive outputs are each summed; 0 for no groups
 */
public record Scoring(@Nullable Reduction reduction, int classes) {
  public static final Scoring UNSAID = new Scoring(null, 0);

  /** The sum, the highest or the last of a neuron's voltages. */
  public enum Reduction {
    SUM,
    MAX,
    LAST
  }

  /** How many scores there are for so many outputs. */
  public int size(int outputs) {
    return classes == 0 ? outputs : classes;
  }

  public double[] scores(double[] outputs) {
    if (classes == 0) {
      return outputs;
    }
    double[] scores = new double[classes];
    for (int i = 0; i < outputs.length; i++) {
      scores[i / (outputs.length / classes)] += outputs[i];
    }
    return scores;
  }
}
