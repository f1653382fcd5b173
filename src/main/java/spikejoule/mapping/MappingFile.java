package spikejoule.mapping;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.CoreLimits;
import spikejoule.cost.PriceKeys;
import spikejoule.io.Yaml;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Shape;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * A mapping as {@code spikejoule map} shows and saves it, and as {@code --mapping} reads it.
 *
 * @param estimate null unless it was optimised
 */
public record MappingFile(
    String chip,
    int chips,
    boolean fits,
    List<String> warnings,
    @Nullable Estimate estimate,
    List<Core> cores,
    List<Layer> layers) {
  private static final int FORMAT = 1;

  /** A profiled sample's cost on the mapping that the search began with, and on this one. */
  public record Estimate(
      String objective,
      long samples,
      int coresBefore,
      double energyBeforeJ,
      double energyJ,
      double latencyBeforeS,
      double latencyS) {}

  /** One core in use. {@code binds} is the limit that it is closest to, if the chip has any. */
  public record Core(
      int core,
      String address,
      List<String> layers,
      Map<String, Use> uses,
      @Nullable String binds) {}

  /** A core's use of one resource. {@code limit} is null if the chip has none. */
  public record Use(long used, @Nullable Long limit) {
    public double share() {
      return limit == null ? 0 : (double) used / Math.max(1, limit);
    }
  }

  /** One layer's parts. */
  public record Layer(String name, int neurons, List<Part> parts) {}

  /** The neurons on one core, in the model file's own order, as in "0-15 32 40-47". */
  public record Part(int core, String neurons) {}

  public static MappingFile of(
      Network network,
      Mapping mapping,
      Chip chip,
      boolean fits,
      List<String> warnings,
      @Nullable Estimate estimate) {
    Map<Integer, List<Slice>> byCore =
        mapping.slices().stream().collect(Collectors.groupingBy(Slice::core));
    List<Core> cores = new ArrayList<>();
    MappingCheck.needs(network, mapping, chip)
        .forEach(
            (core, needs) -> {
              Map<String, Use> uses = new LinkedHashMap<>();
              for (CoreResource resource : CoreResource.values()) {
                long limit = resource.limit(chip.limits());
                uses.put(
                    resource.name().toLowerCase(Locale.ROOT),
                    new Use(
                        needs.getOrDefault(resource, 0L),
                        limit == CoreLimits.UNLIMITED ? null : limit));
              }
              cores.add(
                  new Core(
                      core,
                      chip.mesh().address(core),
                      byCore.getOrDefault(core, List.of()).stream()
                          .map(slice -> network.name(slice.population()))
                          .distinct()
                          .toList(),
                      uses,
                      uses.entrySet().stream()
                          .filter(use -> use.getValue().share() > 0)
                          .max(Comparator.comparingDouble(use -> use.getValue().share()))
                          .map(Map.Entry::getKey)
                          .orElse(null)));
            });
    cores.removeIf(core -> core.layers().isEmpty());
    List<Layer> layers =
        network.populations().stream()
            .map(p -> new Layer(p.name(), p.size(), new ArrayList<>()))
            .toList();
    for (Slice slice : mapping.slices()) {
      Shape shape = network.population(slice.population()).shape();
      int[] indices = IntStream.of(slice.neurons()).map(shape::index).sorted().toArray();
      layers.get(slice.population()).parts().add(new Part(slice.core(), ranges(indices)));
    }
    return new MappingFile(
        chip.name(),
        (int) byCore.keySet().stream().map(chip.mesh()::chip).distinct().count(),
        fits,
        warnings,
        estimate,
        cores,
        layers);
  }

  private static String ranges(int[] indices) {
    StringJoiner text = new StringJoiner(" ");
    for (int from = 0, to = 1; to <= indices.length; to++) {
      if (to == indices.length || indices[to] != indices[to - 1] + 1) {
        text.add(indices[from] + (to - from > 1 ? "-" + indices[to - 1] : ""));
        from = to;
      }
    }
    return text.toString();
  }

  /**
   * Reads a saved mapping, which must give every neuron of this network one place. Limits are not
   * checked.
   */
  public static Mapping read(Path file, Network network) {
    return BadInputException.within(
        file,
        () -> {
          try (InputStream in = Files.newInputStream(file)) {
            Yaml root = Yaml.read(in);
            root.checkFormat(FORMAT);
            List<Slice> slices = new ArrayList<>();
            BitSet seen = new BitSet();
            for (Yaml layer : root.get("layers").items()) {
              String name = layer.get("name").text();
              int p = BadInputException.within("line " + layer.line(), () -> network.number(name));
              if (seen.get(p)) {
                throw layer.fault("layer '" + name + "' is given twice");
              }
              seen.set(p);
              slices.addAll(read(layer, p, network.population(p)));
            }
            if (seen.nextClearBit(0) < network.populations().size()) {
              throw root.get("layers")
                  .fault(
                      "the model's layer '" + network.name(seen.nextClearBit(0)) + "' is missing");
            }
            return new Mapping(slices, List.of());
          }
        });
  }

  private static List<Slice> read(Yaml layer, int p, Population population) {
    int size = population.size();
    String name = "layer '" + population.name() + "'";
    Yaml stated = layer.get("neurons");
    if (stated.number() != size) {
      throw stated.fault(
          "%s has %s in the model, and %s here"
              .formatted(name, Words.count(size, "neuron"), stated.text()));
    }
    BitSet placed = new BitSet();
    Map<Integer, IntArrayList> byCore = new LinkedHashMap<>();
    for (Yaml part : layer.get("parts").items()) {
      IntArrayList neurons =
          byCore.computeIfAbsent(
              part.get("core").integer(0, (int) Limit.CORES.most() - 1),
              core -> new IntArrayList());
      Yaml ranges = part.get("neurons");
      for (String range : ranges.text().strip().split("[ ,]+", -1)) {
        int dash = range.indexOf('-');
        int first =
            range.matches("\\d{1,9}(-\\d{1,9})?")
                ? Integer.parseInt(range.substring(0, dash < 0 ? range.length() : dash))
                : size;
        int last = first < size ? Integer.parseInt(range.substring(dash + 1)) : size;
        if (last < first || last >= size) {
          throw ranges.fault(
              "expected neurons from 0 to %s, such as 0-15, and found '%s'"
                  .formatted(size - 1, range));
        }
        for (int index = first; index <= last; index++) {
          if (placed.get(index)) {
            throw ranges.fault("neuron " + index + " of " + name + " is placed twice");
          }
          placed.set(index);
          neurons.addInt(population.shape().neuron(index));
        }
      }
    }
    if (placed.nextClearBit(0) < size) {
      throw layer.fault("neuron " + placed.nextClearBit(0) + " of " + name + " has no core");
    }
    List<Slice> slices = new ArrayList<>();
    byCore.forEach(
        (core, neurons) -> {
          int[] sorted = IntStream.of(neurons.toIntArray()).sorted().toArray();
          slices.add(new Slice(p, core, sorted, PriceKeys.DEFAULT));
        });
    return slices;
  }
}
