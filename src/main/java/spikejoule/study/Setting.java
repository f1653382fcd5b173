package spikejoule.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import spikejoule.Runner;
import spikejoule.Settings;
import spikejoule.trace.Source;

/** A model with the options of one run. */
record Setting(Map<String, String> words, Path model, Settings settings) {
  static Setting of(Map<String, String> words) {
    Map<String, String> options = new HashMap<>(words);
    Path model = Path.of(requireNonNull(options.remove(Axes.MODEL)));
    return new Setting(words, model, Settings.parse(options));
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
