package spikejoule.mapping;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.cost.PriceKeys;
import spikejoule.network.Network;

/** The hardware units that a model's file gives each neuron, which stay with it on any core. */
public final class HardwareUnitTable {
  private final Map<Integer, PriceKeys[]> byPopulation = new HashMap<>();

  public HardwareUnitTable(Network network, @Nullable Mapping own) {
    for (Slice slice : own == null ? List.<Slice>of() : own.slices()) {
      PriceKeys[] units =
          byPopulation.computeIfAbsent(slice.population(), p -> new PriceKeys[network.size(p)]);
      IntStream.of(slice.neurons()).forEach(neuron -> units[neuron] = slice.units());
    }
  }

  /** Splits some neurons of a core into one slice for each set of units. */
  public List<Slice> split(int population, int core, int[] neurons) {
    PriceKeys[] units = byPopulation.get(population);
    if (units == null) {
      return List.of(new Slice(population, core, neurons, PriceKeys.DEFAULT));
    }
    Map<PriceKeys, IntArrayList> parts = new LinkedHashMap<>();
    for (int neuron : neurons) {
      parts.computeIfAbsent(units[neuron], key -> new IntArrayList()).addInt(neuron);
    }
    return parts.entrySet().stream()
        .map(part -> new Slice(population, core, part.getValue().toIntArray(), part.getKey()))
        .toList();
  }

  /** Returns the same placement, with each neuron's own units. */
  public Mapping apply(Mapping mapping) {
    return new Mapping(
        mapping.slices().stream()
            .flatMap(slice -> split(slice.population(), slice.core(), slice.neurons()).stream())
            .toList(),
        mapping.problems());
  }
}
