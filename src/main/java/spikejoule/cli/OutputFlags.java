package spikejoule.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import spikejoule.io.OutputFile;
import spikejoule.report.Json;
import spikejoule.support.Words;

/**
 * Writes a command's result: as text to the terminal, and as JSON to a file or instead of the text.
 */
final class OutputFlags {
  private static final String STANDARD_OUTPUT = "-";

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--json",
      paramLabel = "FILE|-",
      description = "Write the result as JSON. With -, standard output holds the JSON alone.")
  @Nullable String json;

  boolean writesTo(Path file) {
    return json != null
        && (OutputFile.same(Path.of(json), file)
            || Path.of(json)
                .toAbsolutePath()
                .normalize()
                .equals(file.toAbsolutePath().normalize()));
  }

  static void warn(PrintWriter err, List<String> warnings) {
    warnings.forEach(warning -> err.println("warning: " + Words.printable(warning)));
  }

  PrintWriter err() {
    return command.commandLine().getErr();
  }

  /** Makes the result and reports it. A file is opened first, and never over one of the inputs. */
  <T> void report(
      Predicate<Path> isInput,
      Supplier<T> work,
      Function<T, List<String>> warnings,
      Function<T, String> text)
      throws IOException {
    PrintWriter out = command.commandLine().getOut();
    boolean toFile = json != null && !json.equals(STANDARD_OUTPUT);
    try (OutputFile file = toFile ? OutputFile.open(Path.of(json), isInput) : null) {
      T result = work.get();
      warn(err(), warnings.apply(result));
      if (STANDARD_OUTPUT.equals(json)) {
        Json.write(result, out);
      } else {
        out.print(text.apply(result));
      }
      out.flush();
      if (file != null) {
        file.write(writer -> Json.write(result, writer));
        file.commit();
      }
    }
  }
}
