package spikejoule.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import spikejoule.io.OutputFile;

/** The option that asks for a page of charts. */
final class PageFlag {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Write a page of charts that works offline.")
  @Nullable Path html;

  /** Null if none is asked for. */
  @Nullable OutputFile open(Outputs files) {
    return html == null ? null : files.open(html);
  }
}
