package spikejoule.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spikejoule.io.OutputFile;
import spikejoule.network.Network;
import spikejoule.network.Probe;
import spikejoule.network.Shape;
import spikejoule.report.ProbeWriter;
import spikejoule.support.BadInputException;

/**
 * A command's output files other than its JSON. They are opened before the work, and appear
 * together when it has succeeded.
 */
final class Outputs implements Closeable {
  private final List<Closeable> open = new ArrayList<>();
  private final List<Runnable> commits = new ArrayList<>();
  private final Set<Path> taken = new HashSet<>();
  private final Predicate<Path> isInput;
  private final OutputFlags output;

  Outputs(Predicate<Path> isInput, OutputFlags output) {
    this.isInput = isInput;
    this.output = output;
  }

  private OutputFile file(Path path) {
    if (output.writesTo(path) || !taken.add(path.toAbsolutePath().normalize())) {
      throw new BadInputException("two outputs name the same file, " + path);
    }
    OutputFile file = OutputFile.open(path, isInput);
    open.add(file);
    return file;
  }

  OutputFile open(Path path) {
    OutputFile file = file(path);
    commits.add(file::commit);
    return file;
  }

  /** {@code request} is {@code LAYER} or {@code LAYER=FILE}. Returns the layer's name and probe. */
  Map.Entry<String, Probe> probe(String request, Network network) throws IOException {
    Matcher parts = Pattern.compile("(?i)(.*?)=(.*\\.(npz|csv))").matcher(request);
    String layer = parts.matches() ? parts.group(1) : request;
    String name =
        parts.matches() ? parts.group(2) : "probe-" + layer.replaceAll("[^\\w.-]", "_") + ".npz";
    Shape shape =
        BadInputException.within(
            "--probe LAYER[=FILE.npz|FILE.csv]",
            () -> network.population(network.number(layer)).shape());
    ProbeWriter probe =
        new ProbeWriter(file(Path.of(name)), name.toLowerCase(Locale.ROOT).endsWith(".csv"), shape);
    open.add(probe);
    commits.add(probe::commit);
    commits.add(() -> output.err().println("wrote " + name));
    return Map.entry(layer, probe);
  }

  void commit() {
    commits.forEach(Runnable::run);
  }

  @Override
  public void close() throws IOException {
    for (Closeable file : open) {
      file.close();
    }
  }
}
