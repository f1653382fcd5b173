package spikejoule.chip;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import spikejoule.io.Yaml;

/** The prices of a chip file. One that is missing is free, and is named as unpriced. */
final class PriceReader {
  private static final List<String> USUAL =
      List.of(
          "neuron_visit",
          "neuron_update",
          "spike",
          "message_out",
          "message_in",
          "hop_x",
          "hop_y",
          "synapse_dense",
          "synapse_sparse",
          "synapse_conv");
  private static final String BARRIER = "prices.barrier";

  private final ChipFigures figures;
  private final Prices.Basis basis;
  private final boolean timed;

  PriceReader(ChipFigures figures, Yaml root) {
    this.figures = figures;
    List<String> parts = figures.keys("prices\\..*\\.energy|static_power");
    List<String> wholes = figures.keys("all_in\\..*");
    if (!wholes.isEmpty() && parts.size() + wholes.size() > 1) {
      throw root.find("all_in")
          .or(() -> root.find("prices"))
          .or(() -> root.find("static_power"))
          .orElse(root)
          .fault(
              "'"
                  + wholes.get(0)
                  + "' already holds all the energy, so '"
                  + (parts.isEmpty() ? wholes.get(1) : parts.get(0))
                  + "' would count some twice; 'without' drops an inherited figure");
    }
    if (wholes.isEmpty()) {
      basis =
          figures.keys("prices\\..*\\.energy").isEmpty()
              ? Prices.Basis.UNPRICED
              : Prices.Basis.EVENTS;
    } else {
      basis =
          wholes.contains("all_in.power")
              ? Prices.Basis.ALL_IN_POWER
              : Prices.Basis.ALL_IN_OPERATION;
    }
    figures.cycle(); // Checks the clock even if nothing is timed by it.
    double[] times =
        figures.keys("prices\\..*\\.time|timing\\.(tick|scan)").stream()
            .mapToDouble(figures::seconds)
            .toArray();
    timed = times.length > 0 && DoubleStream.of(times).noneMatch(Double::isNaN);
  }

  static void enter(Yaml prices, ChipFigures figures) {
    prices.only(
        Stream.of(USUAL.stream(), Stream.of("barrier"), Stream.of(Extra.values()).map(Extra::key))
            .flatMap(keys -> keys)
            .toArray(String[]::new));
    for (Yaml.Entry price : prices.entries()) {
      if (!price.key().equals("barrier")) {
        figures.add("prices." + price.key(), price.value(), "energy", "time");
        continue;
      }
      figures.remove(BARRIER);
      for (Yaml row : price.value().items()) {
        String key = BARRIER + "." + row.get("from_tiles").integer(1, Integer.MAX_VALUE);
        row.get("time");
        figures.add(key, row, "from_tiles", "time");
        figures.remove(key + ".from_tiles");
      }
      if (figures.find(BARRIER + ".1.time").isEmpty()) {
        throw price.value().fault("the barrier needs a row with 'from_tiles: 1'");
      }
    }
  }

  Prices prices() {
    Map<String, EventCost> synapses = new HashMap<>();
    for (String kind : Prices.SYNAPSE_KINDS) {
      synapses.put(kind, cost("synapse_" + kind, figures.quantity("all_in.synaptic_op", "J", 0)));
    }
    Map<Extra, EventCost> extras = new EnumMap<>(Extra.class);
    for (Extra extra : Extra.values()) {
      if (has(extra.key())) {
        // A price that stands in for another keeps that one's energy unless it has its own.
        double joules =
            switch (extra) {
              case SYNAPSE_FROM_INPUT, SYNAPSE_TO_OUTPUT ->
                  requireNonNull(synapses.get("dense")).joules();
              case OUTPUT_VISIT, EVENT_UPDATE -> cost("neuron_visit").joules();
              default -> 0;
            };
        extras.put(extra, cost(extra.key(), joules));
      }
    }
    NavigableMap<Integer, Double> barrier = new TreeMap<>();
    figures
        .keys(BARRIER + ".*")
        .forEach(key -> barrier.put(Integer.valueOf(key.replaceAll("\\D", "")), seconds(key)));
    EventCost x = cost("hop_x");
    EventCost y = cost("hop_y");
    return new Prices(
        Map.of(
            Prices.NEURON,
                new Prices.Soma(cost("neuron_visit"), cost("neuron_update"), cost("spike")),
            Prices.FREE, new Prices.Soma(EventCost.FREE, EventCost.FREE, EventCost.FREE)),
        Map.of(Prices.NEURON, EventCost.FREE, Prices.FREE, EventCost.FREE),
        synapses,
        extras,
        cost("message_out"),
        cost("message_in"),
        new Prices.Hops(x, x, y, y),
        barrier,
        new StepTiming(
            seconds("timing.tick"),
            seconds("timing.scan"),
            figures.find("timing.serial").map(Yaml::flag).orElse(false),
            timed),
        figures.quantity("all_in.power", "W", figures.quantity("static_power", "W", 0)),
        basis);
  }

  /** What the file leaves out, in words. */
  List<String> missing() {
    List<String> missing = new ArrayList<>();
    if (basis == Prices.Basis.UNPRICED) {
      missing.add("energy: the chip's file has no figure for any event");
    } else if (basis == Prices.Basis.EVENTS) {
      List<String> free =
          USUAL.stream()
              .filter(key -> figures.find("prices." + key + ".energy").isEmpty())
              .toList();
      if (!free.isEmpty()) {
        missing.add("the energy of " + String.join(", ", free));
      }
      if (figures.find("static_power").isEmpty() || !timed) {
        missing.add("static energy");
      }
    }
    if (!timed) {
      missing.add(
          figures.keys("prices\\..*\\.time|timing\\.(tick|scan)").isEmpty()
              ? "time: the chip's file has no figure for it"
              : "time: the chip's file counts cycles, and gives no timing.clock");
    }
    return missing;
  }

  private boolean has(String key) {
    return !figures.keys("prices\\." + key + "\\..*").isEmpty();
  }

  private EventCost cost(String key) {
    return cost(key, 0);
  }

  private EventCost cost(String key, double unsetJoules) {
    return new EventCost(
        figures.quantity(
            "prices." + key + ".energy",
            "J",
            basis == Prices.Basis.UNPRICED ? Double.NaN : unsetJoules),
        seconds("prices." + key + ".time"));
  }

  private double seconds(String key) {
    return timed ? figures.seconds(key) : 0;
  }
}
