package spikejoule.study;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import spikejoule.importer.ModelFile;
import spikejoule.option.Option;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.trace.InputSource;

/**
 * One point of a sweep: a model with its settings.
 *
 * @param name the model's path as the user wrote it
 */
record Configuration(String name, ModelFile model, Settings settings) {
  <T> Configuration with(Option<T> option, T value) {
    return new Configuration(name, model, Settings.of(settings.options().with(option, value)));
  }

  /** The files that it reads, apart from its inputs. */
  Stream<Path> files(List<Path> namedByModel) {
    return Stream.of(List.of(model.path()), namedByModel, settings.files()).flatMap(List::stream);
  }

  Runner prepared(List<InputSource> inputs) {
    Runner runner = Runner.loadLazily(model, settings);
    runner.prepare(inputs);
    return runner;
  }
}
