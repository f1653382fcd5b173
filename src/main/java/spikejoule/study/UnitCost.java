package spikejoule.study;

import java.util.List;
import java.util.Locale;
import spikejoule.Result;
import spikejoule.chip.EventCost;
import spikejoule.chip.Price;
import spikejoule.chip.Prices;
import spikejoule.chip.UpdateMode;
import spikejoule.neuron.Leak;

/** A cost that calibration fits, with the count that it multiplies and its keys in a chip file. */
enum UnitCost {
  NEURON_VISITS(List.of(Price.NEURON_VISIT)),
  NEURON_UPDATES(List.of(Price.NEURON_UPDATE)),
  SPIKES(List.of(Price.SPIKE)),
  SYNAPTIC_OPS(Price.of(Price.Kind.SYNAPSE)),
  MESSAGES(List.of(Price.MESSAGE_OUT)),
  HOPS(List.of(Price.HOP_X, Price.HOP_Y)),
  TIME_S(List.of(Price.STATIC_POWER));

  @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
  private final List<Price> fitted;

  UnitCost(List<Price> fitted) {
    this.fitted = fitted;
  }

  /** The name of its count, in a result and in a table of measurements. */
  String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<String> keys() {
    return fitted.stream().map(Price::key).toList();
  }

  /**
   * Returns its count in a result, without a SANA-FE network's input neurons, which are free. It is
   * NaN for the time, which is measured.
   */
  double count(Result result) {
    Result.Totals counts = result.counts();
    List<Result.Layer> free =
        result.layers().stream().filter(layer -> layer.model().equals("input")).toList();
    long freeSpikes = free.stream().mapToLong(Result.Layer::spikes).sum();
    return switch (this) {
      case NEURON_VISITS ->
          counts.neuronVisits() - free.stream().mapToLong(Result.Layer::neuronVisits).sum();
      case NEURON_UPDATES -> counts.neuronUpdates() - freeSpikes;
      case SPIKES -> counts.spikes() - freeSpikes;
      case SYNAPTIC_OPS -> counts.synapticOps();
      case MESSAGES -> counts.messages();
      case HOPS -> counts.hops();
      case TIME_S -> Double.NaN;
    };
  }

  /** Returns a chip's energy for it: the mean of several prices, or 0 if it has none. */
  double price(Prices prices) {
    if (prices.basis() != Prices.Basis.EVENTS) {
      return 0;
    }
    Prices.Soma soma = prices.soma(Prices.NEURON, Leak.NONE, false, UpdateMode.CLOCK);
    return switch (this) {
      case NEURON_VISITS -> soma.visit().joules();
      case NEURON_UPDATES -> soma.update().joules();
      case SPIKES -> soma.spike().joules();
      case SYNAPTIC_OPS ->
          prices.synapses().values().stream()
              .mapToDouble(EventCost::joules)
              .sorted()
              .average()
              .orElse(0);
      case MESSAGES -> prices.messageOut().joules() + prices.messageIn().joules();
      case HOPS -> prices.hops().along(1, 1).joules() / 2;
      case TIME_S -> prices.staticWatts();
    };
  }
}
