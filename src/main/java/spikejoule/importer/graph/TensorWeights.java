package spikejoule.importer.graph;

import org.jspecify.annotations.Nullable;
import spikejoule.network.LinearMaps;

/** A tensor as a matrix that holds the weights of one target after another. */
final class TensorWeights implements LinearMaps.Weights {
  private final Tensor tensor;
  private final int sources;
  private final int @Nullable [] places;

  /** {@code places} says where each source lies among a target's weights; null if in order. */
  TensorWeights(Tensor tensor, int sources, int @Nullable [] places) {
    this.tensor = tensor;
    this.sources = sources;
    this.places = places;
  }

  @Override
  public float at(int target, int source) {
    return (float) tensor.at(target * sources + (places == null ? source : places[source]));
  }

  @Override
  public void read(int target, float[] into) {
    if (places == null) {
      tensor.read(target * sources, into);
      return;
    }
    float[] stored = new float[sources];
    tensor.read(target * sources, stored);
    for (int source = 0; source < sources; source++) {
      into[source] = stored[places[source]];
    }
  }
}
