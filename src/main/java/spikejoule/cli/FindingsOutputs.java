package spikejoule.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import spikejoule.cluster.WorkerPool;
import spikejoule.io.OutputFile;
import spikejoule.report.FindingsTable;
import spikejoule.report.Html;
import spikejoule.study.papers.ComparedModel;
import spikejoule.study.papers.Findings;

/** Runs an analysis, and writes whatever the options ask for. */
final class FindingsOutputs {
  @Mixin OutputFlags output;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Mixin PageFlag html;

  void run(List<ComparedModel> comparedModels, Supplier<Findings> work) throws IOException {
    run(file -> comparedModels.stream().anyMatch(compared -> compared.reads(file)), files -> work);
  }

  /** {@code work} may open more files before it gives what is to be done. */
  void run(Predicate<Path> isInput, Function<StreamedOutputs, Supplier<Findings>> work)
      throws IOException {
    try (WorkerPool unused = ClusterFlags.join(Flags.words(command));
        StreamedOutputs files = new StreamedOutputs(isInput, output)) {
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
