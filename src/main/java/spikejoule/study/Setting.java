package spikejoule.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import spikejoule.cluster.Site;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.trace.Source;

/** A model with the options of one run. */
record Setting(Map<String, String> words, Path model, Settings settings) {
  static Setting of(Map<String, String> words) {
    return new Setting(words, Path.of(model(words)), Settings.parse(options(words)));
  }

  /** A command's setting as it applies on a worker. */
  static Setting on(Site site, Map<String, String> words) {
    return new Setting(words, site.file(model(words)), Settings.on(site, options(words)));
  }

  private static String model(Map<String, String> words) {
    return requireNonNull(words.get(Axes.MODEL));
  }

  private static Map<String, String> options(Map<String, String> words) {
    Map<String, String> options = new HashMap<>(words);
    options.remove(Axes.MODEL);
    return options;
  }

  Setting with(String key, String value) {
    return of(Axes.with(words, key, value));
  }

  Runner prepared(List<Source> inputs) {
    Runner runner = load();
    runner.prepare(inputs);
    return runner;
  }

  Runner load() {
    return Runner.loadLightly(model, settings);
  }
}
