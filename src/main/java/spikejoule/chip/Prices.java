package spikejoule.chip;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.NavigableMap;

/**
 * The cost of each event on a chip.
 *
 * @param somas by the name of the unit; {@link #NEURON} unless a layer asks for another
 * @param synapses one operation, by the name of the unit: dense, sparse or conv
 * @param barrierSeconds by the least number of tiles in use from which it applies
 * @param staticWatts per chip
 */
public record Prices(
    Map<String, Soma> somas,
    Map<String, Cost> synapses,
    Cost messageOut,
    Cost messageIn,
    Hops hops,
    NavigableMap<Integer, Double> barrierSeconds,
    double staticWatts) {

  public static final String NEURON = "neuron";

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

  public Cost synapse(String unit) {
    return requireNonNull(synapses.get(unit), unit);
  }

  public double barrier(int tiles) {
    Map.Entry<Integer, Double> row = barrierSeconds.floorEntry(tiles);
    return row == null ? 0 : row.getValue();
  }
}
