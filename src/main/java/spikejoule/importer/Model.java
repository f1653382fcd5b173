package spikejoule.importer;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spikejoule.mapping.Mapping;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Scoring;
import spikejoule.neuron.NeuronModel;
import spikejoule.option.OptionUse;

/**
 * A network as it was read from a model file, with what the file says about running it.
 *
 * @param mapping the mapping in the file, if it has one
 * @param settings the choices that it was read with, by their names in a result's settings
 * @param unsaid what the file does not state, and what was assumed for it
 * @param steps the length of a sample with no length of its own, if the file gives one
 * @param files the other files that it was read from
 * @param use which of the options for models its format leaves room for
 */
public record Model(
    Network network,
    @Nullable Mapping mapping,
    Map<String, Object> settings,
    List<String> unsaid,
    List<String> warnings,
    @Nullable Long steps,
    List<Path> files,
    ExpectedInput input,
    OptionUse use) {

  /**
   * Whether another model, which was read from the same file with the same options, has the same
   * network. A file that has its own mapping is read for a chip, whose units set each neuron's
   * model. No other file's reader is given the chip.
   */
  public boolean hasNetworkOf(Model other) {
    return mapping == null || neuronModels().equals(other.neuronModels());
  }

  Model with(Scoring scoring) {
    return new Model(
        network.with(scoring), mapping, settings, unsaid, warnings, steps, files, input, use);
  }

  private List<NeuronModel> neuronModels() {
    return network.populations().stream().map(Population::model).toList();
  }
}
