package spikejoule.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.importer.Model;
import spikejoule.importer.ModelFile;
import spikejoule.importer.ModelOptions;
import spikejoule.importer.graph.GraphCompiler;
import spikejoule.io.FileStamps;
import spikejoule.run.LayerCheck;
import spikejoule.run.Runner;
import spikejoule.run.Settings;

/**
 * Keeps the last run's model loaded for the Python package, for as long as its options and files
 * stay the same. A check and a run share the model that either has read, even if their files score
 * its output differently.
 */
final class RunnerCache {
  /** A graph as its file states it, with no option over it. */
  private record PlainModel(Path file, Model model, String stamps) {
    static PlainModel of(Path file, Model model) {
      return new PlainModel(
          file, model, FileStamps.of(Stream.concat(Stream.of(file), model.files().stream())));
    }

    boolean isIn(Path other) {
      return stamps.equals(of(other, model).stamps);
    }

    /** The model of another file, if that has the same network. */
    @Nullable PlainModel rescoredBy(Path other) {
      return isIn(file)
          ? new ModelFile(other).rescoring(file, model).map(same -> of(other, same)).orElse(null)
          : null;
    }
  }

  private @Nullable Runner runner;
  private List<Object> key = List.of();
  private @Nullable PlainModel plain;

  /** The check of the plain model, once one has been asked for. */
  private @Nullable LayerCheck check;

  Runner load(Path model, Settings settings) {
    if (runner != null && key.equals(key(model, settings, runner))) {
      return runner;
    }
    runner = null; // Frees its memory first.
    forgetUnless(model);
    boolean asStated = settings.model().equals(ModelOptions.NONE);
    PlainModel known = asStated ? plain : null;
    Runner loaded =
        known == null ? Runner.load(model, settings) : Runner.of(model, known.model(), settings);
    // A model with its own mapping was read for one chip.
    if (known == null && asStated && loaded.model().mapping() == null) {
      plain = PlainModel.of(model, loaded.model());
    }
    key = key(model, settings, loaded);
    runner = loaded;
    return loaded;
  }

  /** Leaves the last run's model loaded. */
  LayerCheck check(Path file) {
    forgetUnless(file);
    if (plain == null) {
      plain =
          PlainModel.of(
              file,
              new ModelFile(file)
                  .withGraph(
                      ModelOptions.NONE, graph -> GraphCompiler.compile(graph, ModelOptions.NONE)));
    }
    if (check == null) {
      check = new LayerCheck(plain.model().network());
    }
    return check;
  }

  private void forgetUnless(Path file) {
    if (plain != null && !plain.isIn(file)) {
      plain = plain.rescoredBy(file);
      check = plain == null ? null : check;
    }
  }

  private static List<Object> key(Path model, Settings settings, Runner loaded) {
    return List.of(
        settings.options(),
        FileStamps.of(
            Stream.of(List.of(model), settings.files(), loaded.model().files())
                .flatMap(List::stream)));
  }
}
