package spikejoule.chip;

import java.util.List;

/**
 * A neuromorphic chip.
 *
 * @param loihiArithmetic whether its neurons work in Loihi's integers; otherwise that is unknown
 * @param neuronModels the families that it has; empty if its file does not say
 * @param unpriced costs that every run has and that the chip's data leaves out
 * @param trust one line on how far its estimates can be relied on
 */
public record Chip(
    String name,
    Mesh mesh,
    CoreLimits limits,
    Prices prices,
    Catalog catalog,
    boolean loihiArithmetic,
    List<String> neuronModels,
    List<String> unpriced,
    String trust) {

  public boolean runs(String family) {
    return neuronModels.isEmpty() || neuronModels.contains(family);
  }
}
