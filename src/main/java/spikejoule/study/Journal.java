package spikejoule.study;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import spikejoule.support.BadInputException;
import spikejoule.support.OutputFile;
import spikejoule.support.Stamps;
import spikejoule.trace.Source;

/**
 * The finished points of sweeps that have not ended, a file each. A point is found again only if
 * its options, its files' sizes and times, and this program are unchanged. Thread-safe.
 */
final class Journal {
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Entry(List<String> files, String stamp, Point point) {}

  private final Path folder;
  private final String common;
  private final Set<String> warnings = new ConcurrentSkipListSet<>();

  Journal(Path folder, List<Source> inputs) {
    this.folder = folder;
    Stream<Path> program =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, 2))
            .limit(1)
            .map(Path::of);
    common = inputs + Stamps.of(Stream.concat(program, inputs.stream().flatMap(Source::files)));
  }

  Optional<Point> find(Setting setting) {
    try {
      Entry entry = JSON.readValue(Files.readAllBytes(file(setting)), Entry.class);
      return Optional.of(entry.point())
          .filter(point -> entry.stamp().equals(Stamps.of(entry.files().stream().map(Path::of))));
    } catch (IOException e) {
      return Optional.empty(); // It is worked out again.
    }
  }

  /** {@code files} are those that the model's own file named. */
  void keep(Setting setting, List<Path> files, Point point) {
    try {
      Files.createDirectories(folder);
      Entry entry =
          new Entry(files.stream().map(Path::toString).toList(), Stamps.of(files.stream()), point);
      try (OutputFile out = OutputFile.open(file(setting), unused -> false)) {
        out.write(writer -> writer.write(JSON.writeValueAsString(entry)));
        out.commit();
      }
    } catch (IOException | UncheckedIOException | BadInputException e) {
      warnings.add(
          "could not save points in " + folder + ", so an interrupted sweep would start afresh");
    }
  }

  void forget(Setting setting) {
    file(setting).toFile().delete();
  }

  Set<String> warnings() {
    return warnings;
  }

  private Path file(Setting setting) {
    Map<String, String> words = new TreeMap<>(setting.words());
    words.remove("threads");
    String key =
        common
            + words
            + Stamps.of(
                Stream.concat(Stream.of(setting.model()), setting.settings().files().stream()));
    return folder.resolve(Stamps.digest(key) + ".json");
  }
}
