package spikejoule.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import spikejoule.cluster.WorkerContext;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.trace.InputSource;

/** A model with the options of one run. */
record Configuration(Map<String, String> words, Path model, Settings settings) {
  static Configuration of(Map<String, String> words) {
    return new Configuration(words, Path.of(model(words)), Settings.parse(options(words)));
  }

  /** A command's setting as it applies on a worker. */
  static Configuration on(WorkerContext context, Map<String, String> words) {
    return new Configuration(
        words, context.file(model(words)), Settings.on(context, options(words)));
  }

  private static String model(Map<String, String> words) {
    return requireNonNull(words.get(SweepAxes.MODEL));
  }

  private static Map<String, String> options(Map<String, String> words) {
    Map<String, String> options = new HashMap<>(words);
    options.remove(SweepAxes.MODEL);
    return options;
  }

  Configuration with(String key, String value) {
    return of(SweepAxes.with(words, key, value));
  }

  Runner prepared(List<InputSource> inputs) {
    Runner runner = load();
    runner.prepare(inputs);
    return runner;
  }

  Runner load() {
    return Runner.loadLightly(model, settings);
  }
}
