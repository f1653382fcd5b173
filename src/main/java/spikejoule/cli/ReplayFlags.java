package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for one long recording, which is reported window by window. */
final class ReplayFlags implements Flags {
  @Option(
      names = "--window",
      paramLabel = "TIME",
      description =
          "Report a prediction, power and latency for each such window. The network keeps its"
              + " state.")
  @Nullable String window;

  @Option(
      names = "--live",
      description = "Play at the recording's own speed, with a running display.")
  @Nullable Boolean live;

  @Option(
      names = "--target",
      paramLabel = "FILE",
      description = "Score each window's output against these values by RMSE: CSV or .npy.")
  @Nullable String target;

  @Option(
      names = "--target-columns",
      paramLabel = "1,5,6,7",
      description = "Which of its columns hold the time and the outputs.")
  @Nullable String targetColumns;
}
