package spikejoule.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.IntArrayList;
import spikejoule.chip.Chip;
import spikejoule.cost.PriceKeys;
import spikejoule.cost.Wiring.Span;
import spikejoule.network.Network;

/** Builds a mapping one neuron at a time. A core visits its neurons in the order of placing. */
public final class MappingBuilder {
  private record Key(int population, int core, PriceKeys units) {}

  /** Two entries for each neuron placed: its slice and its number. */
  private final IntArrayList placed = new IntArrayList();

  private final Map<Key, Integer> slices = new LinkedHashMap<>();

  public void place(int population, int neuron, int core, PriceKeys units) {
    placed.addInt(slices.computeIfAbsent(new Key(population, core, units), key -> slices.size()));
    placed.addInt(neuron);
  }

  /** Returns the mapping, with any limits of the chip that it breaks as its problems. */
  public Mapping build(Network network, Chip chip) {
    List<IntArrayList> neurons = Stream.generate(IntArrayList::new).limit(slices.size()).toList();
    for (int i = 0; i < placed.size(); i += 2) {
      neurons.get(placed.getInt(i)).addInt(placed.getInt(i + 1));
    }
    List<Slice> built = new ArrayList<>();
    for (Key key : slices.keySet()) {
      int[] own = neurons.get(built.size()).toIntArray();
      Arrays.sort(own);
      built.add(new Slice(key.population(), key.core(), own, key.units()));
    }
    return new Mapping(built, order(built), List.of()).checked(network, chip);
  }

  private List<Span> order(List<Slice> built) {
    List<Span> order = new ArrayList<>();
    Int2IntHashMap lastOfCore = new Int2IntHashMap(-1);
    for (int i = 0; i < placed.size(); i += 2) {
      int slice = placed.getInt(i);
      int neuron = placed.getInt(i + 1);
      int place = Arrays.binarySearch(built.get(slice).neurons(), neuron);
      int last = lastOfCore.get(built.get(slice).core());
      if (last >= 0 && order.get(last).group() == slice && order.get(last).to() == place) {
        order.set(
            last,
            new Span(slice, order.get(last).firstNeuron(), order.get(last).from(), place + 1));
      } else {
        lastOfCore.put(built.get(slice).core(), order.size());
        order.add(new Span(slice, neuron, place, place + 1));
      }
    }
    return order;
  }
}
