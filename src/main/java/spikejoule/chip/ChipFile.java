package spikejoule.chip;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spikejoule.support.Words;
import spikejoule.support.Yaml;

/** Reads our own chip format, which docs/chips.md describes. */
final class ChipFile {
  private static final int FORMAT = 1;
  private static final List<String> GRADES =
      List.of("primary", "secondary", "inferred", "unconfirmed");
  private static final Map<String, Integer> PREFIXES =
      Map.of("f", -15, "p", -12, "n", -9, "u", -6, "µ", -6, "m", -3, "", 0);

  private final List<String> sources;

  private ChipFile(Yaml root) {
    sources = root.get("sources").entries().stream().map(Yaml.Entry::key).toList();
  }

  static Chip parse(Yaml root) {
    root.checkFormat(FORMAT);
    root.only(
        "format",
        "name",
        "trust",
        "sources",
        "mesh",
        "core",
        "arithmetic",
        "neuron_models",
        "prices",
        "static_power",
        "unpriced");
    ChipFile file = new ChipFile(root);
    CoreLimits limits = file.limits(root.get("core"));
    Optional<Yaml> arithmetic = root.find("arithmetic").map(file::value);
    arithmetic.ifPresent(word -> among(word, "arithmetic", List.of("loihi")));
    return new Chip(
        root.get("name").text(),
        file.mesh(root.get("mesh")),
        limits,
        file.prices(root.get("prices"), root.get("static_power")),
        Catalog.loihiNames(limits.neurons()),
        arithmetic.isPresent(),
        root.find("neuron_models").map(file::value).map(Yaml::items).orElse(List.of()).stream()
            .map(Yaml::text)
            .toList(),
        root.find("unpriced").map(Yaml::items).orElse(List.of()).stream().map(Yaml::text).toList(),
        root.find("trust")
            .map(Yaml::text)
            .orElse("this chip file does not say how it was checked"));
  }

  private Mesh mesh(Yaml mesh) {
    mesh.only("width", "height", "cores_per_tile", "link_buffer");
    int width = count(mesh.get("width"), "tiles", 1);
    int height = count(mesh.get("height"), "tiles", 1);
    return new Mesh(
        width,
        height,
        width * height,
        count(mesh.get("cores_per_tile"), "cores", 1),
        count(mesh.get("link_buffer"), "messages", 1));
  }

  private CoreLimits limits(Yaml core) {
    core.only(
        "neurons",
        "input_axons",
        "output_axons",
        "synapse_memory",
        "weight_bits",
        "delay",
        "delay_cells");
    return new CoreLimits(
        count(core.get("neurons"), "neurons", 1),
        count(core.get("input_axons"), "axons", 1),
        count(core.get("output_axons"), "axons", 1),
        count(core.get("synapse_memory"), "bits", 1),
        count(core.get("weight_bits"), "bits", 1),
        count(core.get("delay"), "steps", 0),
        count(core.get("delay_cells"), "cells", 1));
  }

  private Prices prices(Yaml prices, Yaml staticPower) {
    prices.only(
        "neuron_visit",
        "neuron_update",
        "spike",
        "message_out",
        "message_in",
        "hop_x",
        "hop_y",
        "synapse_dense",
        "synapse_sparse",
        "synapse_conv",
        "barrier");
    Prices.Soma neuron =
        new Prices.Soma(
            cost(prices.get("neuron_visit")),
            cost(prices.get("neuron_update")),
            cost(prices.get("spike")));
    Map<String, Cost> synapses = new HashMap<>();
    for (String kind : Prices.SYNAPSE_KINDS) {
      synapses.put(kind, cost(prices.get("synapse_" + kind)));
    }
    NavigableMap<Integer, Double> barrier = new TreeMap<>();
    for (Yaml row : prices.get("barrier").items()) {
      sourced(row.only("from_tiles", "time", "source", "grade"));
      barrier.put(
          row.get("from_tiles").integer(1, Integer.MAX_VALUE), quantity(row.get("time"), "s"));
    }
    if (!barrier.containsKey(1)) {
      throw prices.get("barrier").fault("the barrier needs a row with 'from_tiles: 1'");
    }
    Cost x = cost(prices.get("hop_x"));
    Cost y = cost(prices.get("hop_y"));
    return new Prices(
        Map.of(
            Prices.NEURON, neuron, Prices.FREE, new Prices.Soma(Cost.FREE, Cost.FREE, Cost.FREE)),
        Map.of(Prices.NEURON, Cost.FREE, Prices.FREE, Cost.FREE),
        synapses,
        cost(prices.get("message_out")),
        cost(prices.get("message_in")),
        new Prices.Hops(x, x, y, y),
        barrier,
        quantity(value(staticPower), "W"));
  }

  private Cost cost(Yaml figure) {
    sourced(figure.only("energy", "time", "source", "grade"));
    return new Cost(quantity(figure.get("energy"), "J"), quantity(figure.get("time"), "s"));
  }

  private Yaml value(Yaml figure) {
    sourced(figure.only("value", "source", "grade"));
    return figure.get("value");
  }

  private void sourced(Yaml figure) {
    among(figure.get("source"), "source", sources);
    among(figure.get("grade"), "grade", GRADES);
  }

  private static void among(Yaml word, String what, List<String> known) {
    if (!known.contains(word.text())) {
      throw word.fault(Words.unknown(what, word.text(), known));
    }
  }

  private int count(Yaml figure, String unit, int least) {
    Yaml value = value(figure);
    Matcher parts = Pattern.compile("(\\d{1,10}) *" + unit + "?").matcher(value.text().strip());
    long count = parts.matches() ? Long.parseLong(parts.group(1)) : -1;
    if (count < least || count > Integer.MAX_VALUE) {
      throw value.fault(
          "expected a whole number from "
              + least
              + " with its unit, such as '8 "
              + unit
              + "', and found '"
              + value.text()
              + "'");
    }
    return (int) count;
  }

  private static double quantity(Yaml value, String unit) {
    Matcher parts =
        Pattern.compile("(\\d{1,20}(?:\\.\\d+)?(?:[eE][-+]?\\d{1,2})?) *([fpnuµm]?)" + unit)
            .matcher(value.text().strip());
    if (!parts.matches()) {
      throw value.fault(
          "expected a number from 0 with its unit, such as '1.5 n"
              + unit
              + "', and found '"
              + value.text()
              + "'");
    }
    return new BigDecimal(parts.group(1))
        .scaleByPowerOfTen(requireNonNull(PREFIXES.get(parts.group(2))))
        .doubleValue();
  }
}
