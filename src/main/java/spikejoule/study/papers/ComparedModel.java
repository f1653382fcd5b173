package spikejoule.study.papers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import spikejoule.Result;
import spikejoule.io.OutputFile;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.neuron.Leak;
import spikejoule.neuron.NeuronModel;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.support.BadInputException;
import spikejoule.trace.InputSource;

/** One of the models that an analysis compares, with the options that it runs under. */
public record ComparedModel(
    String name, Path file, Map<String, String> words, List<InputSource> inputs) {

  /** From a file, or several with commas between them. */
  public static List<ComparedModel> all(
      String models, List<InputSource> inputs, Map<String, String> words) {
    if (inputs.stream().anyMatch(InputSource::isPipe)) {
      throw new BadInputException(
          "a study reads its input several times, and a pipe can be read only once");
    }
    List<Path> files =
        Files.exists(Path.of(models))
            ? List.of(Path.of(models))
            : Stream.of(models.split(",", -1)).map(Path::of).distinct().toList();
    boolean apart = files.stream().map(Path::getFileName).distinct().count() == files.size();
    return files.stream()
        .map(
            file ->
                new ComparedModel(
                    String.valueOf(apart ? file.getFileName() : file), file, words, inputs))
        .toList();
  }

  /** With more options, as names and values in turn. An empty value removes its option. */
  ComparedModel with(String... options) {
    Map<String, String> more = new HashMap<>(words);
    for (int i = 0; i < options.length; i += 2) {
      more.put(options[i], options[i + 1]);
    }
    more.values().removeIf(String::isEmpty);
    return new ComparedModel(name, file, more, inputs);
  }

  ComparedModel on(List<InputSource> others) {
    return new ComparedModel(name, file, words, others);
  }

  Runner load() {
    return Runner.loadLightly(file, Settings.parse(words));
  }

  Result run() {
    Runner runner = load();
    runner.prepare(inputs);
    return runner.runOnce(inputs);
  }

  public boolean reads(Path other) {
    return OutputFile.same(other, file) || load().reads(other, inputs);
  }

  /** The costliest leak among its spiking layers. */
  static Leak leak(Network network) {
    return network.populations().stream()
        .filter(p -> p.model().output() == NeuronModel.Output.SPIKES)
        .map(Population::leak)
        .max(Comparator.naturalOrder())
        .orElse(Leak.NONE);
  }
}
