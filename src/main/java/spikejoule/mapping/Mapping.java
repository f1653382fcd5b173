package spikejoule.mapping;

import java.util.List;

/**
 * A place for every neuron of a network.
 *
 * @param problems why the chip could not hold it as it is; each names a layer and a limit
 */
public record Mapping(List<Slice> slices, List<String> problems) {
  public boolean fits() {
    return problems.isEmpty();
  }
}
