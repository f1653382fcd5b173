package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import spikejoule.io.OutputFile;
import spikejoule.report.FindingsTable;
import spikejoule.report.Html;
import spikejoule.study.papers.Findings;

/** Runs an analysis, and writes whatever the options ask for. */
final class FindingsOutputs {
  @Mixin OutputFlags output;

  @Mixin PageFlag html;

  /** {@code work} may open further output files, and then returns the analysis to run. */
  void run(Predicate<Path> isInput, Function<Outputs, Supplier<Findings>> work) throws IOException {
    try (Outputs files = new Outputs(isInput, output)) {
      OutputFile page = html.open(files);
      Supplier<Findings> analysis = work.apply(files);
      output.report(
          isInput,
          () -> {
            Findings findings = analysis.get();
            if (page != null) {
              page.write(out -> Html.write(findings, out));
            }
            return findings;
          },
          Findings::warnings,
          FindingsTable::of);
      files.commit();
    }
  }
}
