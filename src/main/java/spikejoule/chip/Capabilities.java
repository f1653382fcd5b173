package spikejoule.chip;

import java.util.List;
import spikejoule.neuron.Leak;

/**
 * What a chip can compute. An empty list means that its file sets no bound.
 *
 * @param loihiArithmetic whether its neurons work in Loihi's integers; otherwise that is unknown
 * @param modes its own first
 */
public record Capabilities(
    boolean loihiArithmetic, List<String> neuronModels, List<Leak> leaks, List<UpdateMode> modes) {
  static final Capabilities ANY = new Capabilities(false, List.of(), List.of(), List.of());

  public boolean has(String family) {
    return neuronModels.isEmpty() || neuronModels.contains(family);
  }

  public boolean has(Leak leak) {
    return leaks.isEmpty() || leaks.contains(leak);
  }

  public boolean has(UpdateMode mode) {
    return modes.isEmpty() || modes.contains(mode);
  }

  public UpdateMode ownMode() {
    return modes.isEmpty() ? UpdateMode.CLOCK : modes.get(0);
  }
}
