package spikejoule.run;

import org.jspecify.annotations.Nullable;
import spikejoule.cluster.WorkerContext;
import spikejoule.importer.ModelFile;
import spikejoule.mapping.Mapping;
import spikejoule.option.OptionTexts;

/**
 * What a worker needs in order to make the same {@link Deployment} as the command.
 *
 * @param searched the mapping, if a search found it; any other follows from the options
 * @param unrounded whether it is the network before {@code --precision chip} rounded it
 */
record DeploymentSpec(
    String model, OptionTexts options, @Nullable Mapping searched, boolean unrounded) {
  DeploymentSpec withMapping(Mapping found) {
    return new DeploymentSpec(model, options, found, unrounded);
  }

  DeploymentSpec beforeRounding() {
    return new DeploymentSpec(model, options, searched, true);
  }

  Runner load(WorkerContext worker) {
    return Runner.loadLazily(new ModelFile(worker.file(model)), Settings.on(worker, options));
  }
}
