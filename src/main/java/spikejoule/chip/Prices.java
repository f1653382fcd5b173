package spikejoule.chip;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/**
 * The cost of each event on a chip.
 *
 * @param somas by the name of the unit; {@link #NEURON} unless a layer asks for another
 * @param dendrites extra for each synaptic operation, by name like the somas
 * @param synapses one operation, by its kind or the name of a unit
 * @param barrierSeconds by the least number of tiles in use from which it applies
 * @param staticWatts per chip
 */
public record Prices(
    Map<String, Soma> somas,
    Map<String, Cost> dendrites,
    Map<String, Cost> synapses,
    Cost messageOut,
    Cost messageIn,
    Hops hops,
    NavigableMap<Integer, Double> barrierSeconds,
    double staticWatts) {

  public static final String NEURON = "neuron";
  public static final List<String> SYNAPSE_KINDS = List.of("dense", "sparse", "conv");

  /** The key of a unit that costs nothing. */
  static final String FREE = "free";

  /** Every neuron is visited; an update and a spike cost extra. */
  public record Soma(Cost visit, Cost update, Cost spike) {}

  /** One hop between tiles. East is towards a higher x, and north a higher y. */
  public record Hops(Cost east, Cost west, Cost north, Cost south) {
    /** The whole of a route that goes {@code dx} tiles east and {@code dy} north. */
    public Cost along(int dx, int dy) {
      Cost x = dx > 0 ? east : west;
      Cost y = dy > 0 ? north : south;
      return new Cost(
          Math.abs(dx) * x.joules() + Math.abs(dy) * y.joules(),
          Math.abs(dx) * x.seconds() + Math.abs(dy) * y.seconds());
    }
  }

  public Soma soma(String unit) {
    return requireNonNull(somas.get(unit), unit);
  }

  /** One synaptic operation, on its way through a dendrite. */
  public Cost synapse(String unit, String dendrite) {
    Cost first = requireNonNull(synapses.get(unit), unit);
    Cost second = requireNonNull(dendrites.get(dendrite), dendrite);
    return new Cost(first.joules() + second.joules(), first.seconds() + second.seconds());
  }

  public double barrier(int tiles) {
    Map.Entry<Integer, Double> row = barrierSeconds.floorEntry(tiles);
    return row == null ? 0 : row.getValue();
  }
}
