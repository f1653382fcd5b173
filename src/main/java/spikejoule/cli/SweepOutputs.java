package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import spikejoule.io.OutputFile;
import spikejoule.io.ResumeCache;
import spikejoule.report.Csv;
import spikejoule.report.Html;
import spikejoule.report.SweepPage;
import spikejoule.report.SweepTable;
import spikejoule.run.Runner;
import spikejoule.study.Sweep;
import spikejoule.study.SweepResult;

/** Runs a sweep or a comparison, and writes whatever the options ask for. */
final class SweepOutputs {
  @Mixin OutputFlags output;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write a row for each point.")
  @Nullable Path csv;

  @Mixin PageFlag html;

  void run(
      CommandSpec command, Sweep sweep, BiFunction<ResumeCache, Runner.Progress, SweepResult> work)
      throws IOException {
    ResumeCache cache = ResumeCache.ofUser();
    try (Outputs files = new Outputs(sweep::reads, output);
        ProgressDisplay progress = new ProgressDisplay(output.err())) {
      OutputFile table = csv == null ? null : files.open(csv);
      OutputFile page = html.open(files);
      output.report(
          sweep::reads,
          () -> {
            try (progress) {
              SweepResult study = work.apply(cache, progress);
              if (table != null) {
                study.points().forEach(new Csv<>(table, SweepTable.columns(study.axes())));
              }
              if (page != null) {
                page.write(out -> Html.write(SweepPage.of(command.name(), study), out));
              }
              return study;
            }
          },
          SweepResult::warnings,
          SweepTable::of);
      files.commit();
      cache.release();
    }
  }
}
