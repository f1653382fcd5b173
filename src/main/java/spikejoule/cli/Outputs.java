package spikejoule.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import spikejoule.io.OutputFile;
import spikejoule.network.Network;
import spikejoule.network.Probe;
import spikejoule.network.Shape;
import spikejoule.option.Option;
import spikejoule.option.OptionGroup;
import spikejoule.option.Options;
import spikejoule.option.ValueType;
import spikejoule.report.Json;
import spikejoule.report.ProbeWriter;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/**
 * Everything that one command writes: its text, its warnings, its JSON and its other files. Files
 * are opened before the work, never over an input, and appear only when {@link #finish} is reached.
 */
final class Outputs implements Closeable {
  static final OptionGroup GROUP = new OptionGroup("Output", Option.Effect.HOST);
  static final Option<Path> JSON =
      GROUP
          .option("json", ValueType.FILE.labelled("FILE|-"))
          .common()
          .help("Write the result as JSON. With -, standard output holds the JSON alone.");
  static final Option<Path> HTML =
      file("html").common().help("Write a page of charts that works offline.");
  static final Option<Path> CSV = file("csv").common().help("Write a row for each point.");
  static final Option<Path> TRACE_STEPS =
      file("trace-steps").help("Write each step's counts, energy and time as CSV.");
  static final Option<Path> TRACE_WINDOWS =
      file("trace-windows").help("Write each --window as a row of CSV.");
  static final Option<Path> TIMELINE =
      file("timeline").help("Write each core's work as a JSON trace, for ui.perfetto.dev.");
  static final Option<Path> SAVE_WEIGHTS =
      file("save-weights")
          .common()
          .help("Save each neuron's kernels from the first fold and order, as .npz.");

  private final CommandLine line;
  private final Options paths;
  private final Predicate<Path> isInput;
  private final List<Path> taken = new ArrayList<>();
  private final List<Closeable> open = new ArrayList<>();
  private final List<Runnable> commits = new ArrayList<>();

  /** Null unless the JSON goes to a file. */
  private final @Nullable OutputFile json;

  private static Option.Builder<Path> file(String name) {
    return GROUP.option(name, ValueType.FILE);
  }

  Outputs(CommandLine line, Options paths, Predicate<Path> isInput) {
    this.line = line;
    this.paths = paths;
    this.isInput = isInput;
    json = Path.of("-").equals(paths.find(JSON)) ? null : open(JSON);
  }

  /** Opens a file that the caller commits. */
  OutputFile openUncommitted(Path path) {
    Path plain = path.toAbsolutePath().normalize();
    if (taken.contains(plain) || OutputFile.isAmong(path, taken)) {
      throw new BadInputException("two outputs name the same file, " + path);
    }
    taken.add(plain);
    OutputFile file = OutputFile.open(path, isInput);
    open.add(file);
    return file;
  }

  OutputFile open(Path path) {
    OutputFile file = openUncommitted(path);
    commits.add(file::commit);
    return file;
  }

  /** Null if the option is not given. */
  @Nullable OutputFile open(Option<Path> option) {
    return paths.has(option) ? open(paths.get(option)) : null;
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
    boolean csv = name.toLowerCase(Locale.ROOT).endsWith(".csv");
    ProbeWriter probe = new ProbeWriter(openUncommitted(Path.of(name)), csv, shape);
    open.add(probe);
    commits.add(probe::commit);
    commits.add(() -> line.getErr().println("wrote " + name));
    return Map.entry(layer, probe);
  }

  /** Prints the warnings and the result, as text or as JSON, and then commits every file. */
  <T> void finish(T result, List<String> warnings, Function<T, String> text) throws IOException {
    warnings.forEach(warning -> line.getErr().println("warning: " + Words.printable(warning)));
    if (json == null && paths.has(JSON)) {
      Json.write(result, line.getOut());
    } else {
      line.getOut().print(text.apply(result));
    }
    line.getOut().flush();
    if (json != null) {
      json.write(writer -> Json.write(result, writer));
    }
    commits.forEach(Runnable::run);
  }

  /** Discards the files that were not committed. */
  @Override
  public void close() throws IOException {
    for (Closeable file : open) {
      file.close();
    }
  }
}
