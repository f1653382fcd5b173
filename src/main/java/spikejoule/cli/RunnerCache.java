package spikejoule.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.io.FileStamps;
import spikejoule.run.Runner;
import spikejoule.run.Settings;

/**
 * Keeps the last run's model loaded for the Python package, for as long as its options and files
 * stay the same.
 */
final class RunnerCache {
  private @Nullable Runner runner;
  private List<Object> key = List.of();

  Runner load(Path model, Settings settings) {
    Runner last = runner;
    if (last != null && key.equals(key(model, settings, last))) {
      return last;
    }
    runner = null; // Frees its memory first.
    Runner loaded = Runner.load(model, settings);
    key = key(model, settings, loaded);
    runner = loaded;
    return loaded;
  }

  private static List<Object> key(Path model, Settings settings, Runner loaded) {
    return List.of(
        settings.options(),
        FileStamps.of(
            Stream.of(List.of(model), settings.files(), loaded.model().files())
                .flatMap(List::stream)));
  }
}
