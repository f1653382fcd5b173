package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import spikejoule.cluster.Crew;
import spikejoule.io.Cache;
import spikejoule.io.OutputFile;
import spikejoule.report.Csv;
import spikejoule.report.Html;
import spikejoule.report.StudyPage;
import spikejoule.report.StudyTable;
import spikejoule.run.Runner;
import spikejoule.study.Study;
import spikejoule.study.Sweep;

/** Runs a sweep or a comparison, and writes whatever the options ask for. */
final class StudyOutputs {
  @Mixin OutputFlags output;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write a row for each point.")
  @Nullable Path csv;

  @Mixin PageFlag html;

  void run(CommandSpec command, Sweep sweep, BiFunction<Cache, Runner.Progress, Study> work)
      throws IOException {
    Cache cache = Cache.ofUser();
    try (Crew unused = ClusterFlags.join(Flags.words(command));
        SideFiles files = new SideFiles(sweep::reads, output);
        ProgressDisplay progress = new ProgressDisplay(output.err())) {
      OutputFile table = csv == null ? null : files.open(csv);
      OutputFile page = html.open(files);
      output.report(
          sweep::reads,
          () -> {
            try (progress) {
              Study study = work.apply(cache, progress);
              if (table != null) {
                study.points().forEach(new Csv<>(table, StudyTable.columns(study.axes())));
              }
              if (page != null) {
                page.write(out -> Html.write(StudyPage.of(command.name(), study), out));
              }
              return study;
            }
          },
          Study::warnings,
          StudyTable::of);
      files.commit();
      cache.release();
    }
  }
}
