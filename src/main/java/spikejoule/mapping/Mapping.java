package spikejoule.mapping;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import spikejoule.chip.Chip;
import spikejoule.cost.Wiring;
import spikejoule.network.Network;

/**
 * An assignment of every neuron of a network to a core.
 *
 * @param order the order in which the cores visit their neurons
 * @param problems why the chip could not hold it as it is; each names a layer and a limit
 */
public record Mapping(List<Slice> slices, List<Wiring.Span> order, List<String> problems) {
  /** A mapping whose cores visit their slices in turn. */
  public Mapping(List<Slice> slices, List<String> problems) {
    this(
        slices,
        IntStream.range(0, slices.size())
            .mapToObj(i -> new Wiring.Span(i, slices.get(i).neurons()[0], 0, slices.get(i).size()))
            .toList(),
        problems);
  }

  /** Returns the same placement, with the problems that it has on this chip. */
  public Mapping checked(Network network, Chip chip) {
    return new Mapping(slices, order, MappingCheck.problems(network, this, chip));
  }

  public boolean fits() {
    return problems.isEmpty();
  }

  /** Whether both cut the layers into the same slices, wherever those sit. */
  public boolean splitsAs(Mapping other) {
    return slices.size() == other.slices.size()
        && IntStream.range(0, slices.size())
            .allMatch(
                i ->
                    slices.get(i).population() == other.slices.get(i).population()
                        && Arrays.equals(slices.get(i).neurons(), other.slices.get(i).neurons()));
  }

  public int cores() {
    return (int) slices.stream().mapToInt(Slice::core).distinct().count();
  }
}
