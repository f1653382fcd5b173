package spikejoule.run;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.WorkerContext;
import spikejoule.mapping.Mapping;

/**
 * What a worker needs to make the same {@link Deployment}.
 *
 * @param words the options that bear on the result
 * @param searched the mapping, if a search found it; any other follows from the options
 * @param unrounded whether it is the network before {@code --precision chip}
 */
public record DeploymentSpec(
    String model, Map<String, String> words, @Nullable Mapping searched, boolean unrounded) {
  Runner load(WorkerContext context) {
    return Runner.loadLightly(context.file(model), Settings.on(context, words));
  }
}
