package spikejoule.run.result;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import spikejoule.Result;
import spikejoule.support.Words;

/** Scores predictions against the samples' labels, which are often the names of their folders. */
final class Accuracy {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  private Accuracy() {}

  /**
   * Folders named by numbers stand for those outputs. Other names stand for the outputs in sorted
   * order, as in torchvision's ImageFolder, which needs a folder for every output.
   *
   * @return null if the samples have no labels, or none that can be matched to outputs
   */
  static @Nullable Double of(List<Result.Inference> samples, Consumer<String> warnings) {
    return of(samples, true, warnings);
  }

  /** The same for predictions that were given, which the number of outputs does not bound. */
  static @Nullable Double ofGiven(List<Result.Inference> samples, Consumer<String> warnings) {
    return of(samples, false, warnings);
  }

  private static @Nullable Double of(
      List<Result.Inference> samples, boolean bounded, Consumer<String> warnings) {
    List<Result.Inference> labelled = samples.stream().filter(s -> s.label() != null).toList();
    if (labelled.isEmpty()) {
      return null;
    }
    int outputs = samples.get(0).output().size();
    List<String> labels =
        labelled.stream().map(s -> requireNonNull(s.label())).distinct().sorted().toList();
    Map<String, Integer> classes = new HashMap<>();
    if (labels.stream().allMatch(label -> NUMBER.matcher(label).matches())) {
      labels.forEach(label -> classes.put(label, Integer.valueOf(label)));
      if (bounded && Collections.max(classes.values()) >= outputs) {
        warnings.accept(
            "label "
                + Collections.max(classes.values())
                + " can never be predicted: the model's outputs are 0 to "
                + (outputs - 1));
      }
    } else if (labels.size() == outputs) {
      labels.forEach(label -> classes.put(label, classes.size()));
      warnings.accept(
          "the folders are taken as outputs 0 to "
              + (outputs - 1)
              + " in sorted order, '"
              + labels.get(0)
              + "' first");
    } else {
      warnings.accept(
          "no accuracy: "
              + Words.count(labels.size(), "folder name")
              + ", such as '"
              + labels.get(0)
              + "', cannot be matched to "
              + Words.count(outputs, "output")
              + "; name the folders 0, 1, 2 and so on");
      return null;
    }
    if (labelled.size() < samples.size()) {
      warnings.accept(
          "accuracy leaves out "
              + Words.count(samples.size() - labelled.size(), "sample")
              + " with no label");
    }
    long right =
        labelled.stream()
            .filter(s -> Objects.equals(classes.get(s.label()), s.prediction()))
            .count();
    return (double) right / labelled.size();
  }
}
