package spikejoule.chip;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;
import spikejoule.neuron.Leak;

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
    Map<String, EventCost> dendrites,
    Map<String, EventCost> synapses,
    Map<Extra, EventCost> extras,
    EventCost messageOut,
    EventCost messageIn,
    Hops hops,
    NavigableMap<Integer, Double> barrierSeconds,
    StepTiming stepTiming,
    double staticWatts,
    Basis basis) {

  public static final String NEURON = "neuron";
  public static final List<String> SYNAPSE_KINDS = List.of("dense", "sparse", "conv");

  /** The key of a unit that costs nothing. */
  static final String FREE = "free";

  /** What the energies stand for. */
  public enum Basis {
    /** Each event has its own, and static power stands apart. */
    EVENTS,
    /** The whole chip's power, divided by its synaptic operations at one operating point. */
    ALL_IN_OPERATION,
    /** The whole chip's power, which stands in the place of static power. */
    ALL_IN_POWER,
    /** None is known, and each is NaN. */
    UNPRICED
  }

  /** Every neuron is visited; an update and a spike cost extra. */
  public record Soma(EventCost visit, EventCost update, EventCost spike) {
    public double seconds(long visits, long updates, long spikes) {
      return visits * visit.seconds() + updates * update.seconds() + spikes * spike.seconds();
    }
  }

  /** One hop between tiles. East is towards a higher x, and north a higher y. */
  public record Hops(EventCost east, EventCost west, EventCost north, EventCost south) {
    /** The whole of a route that goes {@code dx} tiles east and {@code dy} north. */
    public EventCost along(int dx, int dy) {
      EventCost x = dx > 0 ? east : west;
      EventCost y = dy > 0 ? north : south;
      return new EventCost(
          Math.abs(dx) * x.joules() + Math.abs(dy) * y.joules(),
          Math.abs(dx) * x.seconds() + Math.abs(dy) * y.seconds());
    }
  }

  /**
   * What a layer's neurons pay. Without a clock, only visited neurons count as updated, and the
   * update bears the whole cost.
   */
  public Soma soma(String unit, Leak leak, boolean output, UpdateMode mode) {
    Soma own = requireNonNull(somas.get(unit), unit);
    if (unit.equals(FREE)) {
      return own;
    }
    EventCost visit = output ? extras.getOrDefault(Extra.OUTPUT_VISIT, own.visit()) : own.visit();
    EventCost update = own.update().plus(extra(Extra.of(leak)));
    EventCost woken = visit.plus(update).plus(extra(Extra.WAKE));
    return switch (mode) {
      case CLOCK -> new Soma(visit, update, own.spike());
      case INPUT ->
          new Soma(
              EventCost.FREE,
              leak == Leak.NONE ? woken : woken.plus(extra(Extra.CATCH_UP)),
              own.spike());
      case EVENT ->
          new Soma(EventCost.FREE, extras.getOrDefault(Extra.EVENT_UPDATE, woken), own.spike());
    };
  }

  public EventCost extra(@Nullable Extra extra) {
    return extra == null ? EventCost.FREE : extras.getOrDefault(extra, EventCost.FREE);
  }

  /** One synaptic operation, on its way through a dendrite. */
  public EventCost synapse(String unit, String dendrite, boolean fromInput, boolean toOutput) {
    EventCost cost = requireNonNull(synapses.get(unit), unit);
    cost = fromInput ? extras.getOrDefault(Extra.SYNAPSE_FROM_INPUT, cost) : cost;
    cost = toOutput ? extras.getOrDefault(Extra.SYNAPSE_TO_OUTPUT, cost) : cost;
    return cost.plus(requireNonNull(dendrites.get(dendrite), dendrite));
  }

  public double barrier(int tiles) {
    Map.Entry<Integer, Double> row = barrierSeconds.floorEntry(tiles);
    return row == null ? 0 : row.getValue();
  }
}
