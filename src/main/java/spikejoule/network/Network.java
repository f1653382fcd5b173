package spikejoule.network;

import java.util.List;

/**
 * A spiking network, ready to map and run. Immutable.
 *
 * @param populations from input to output, so that only feedback projections point backwards
 * @param outputs the populations that are read out, one after another
 * @param parameterBytes the size of the parameters as the file stores them
 */
public record Network(
    Shape input,
    List<Population> populations,
    List<Projection> projections,
    List<Integer> outputs,
    Timing timing,
    List<WeightLayer> weightLayers,
    long parameterBytes) {

  /** The source of a projection from the input. */
  public static final int INPUT = -1;

  public Population population(int number) {
    return populations.get(number);
  }

  public int size(int source) {
    return source == INPUT ? input.size() : population(source).size();
  }

  public String name(int source) {
    return source == INPUT ? "input" : population(source).name();
  }

  public long neurons() {
    return populations.stream().mapToLong(Population::size).sum();
  }

  public List<Projection> into(int target) {
    return projections.stream().filter(p -> p.target() == target).toList();
  }

  public List<Projection> outOf(int source) {
    return projections.stream().filter(p -> p.source() == source).toList();
  }

  /** The steps that a projection takes before its synapses' own delays. */
  public int lag(Projection projection) {
    return timing == Timing.CHIP || projection.feedback() ? 1 : 0;
  }
}
