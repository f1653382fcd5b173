package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that count events into steps. */
final class BinFlags implements Flags {
  @Option(
      names = "--bin",
      paramLabel = "TIME",
      description = "How much of a recording makes one step (default: 1ms).")
  @Nullable String bin;

  @Option(names = "--bin-events", paramLabel = "N", description = "Instead, N events a step.")
  @Nullable String binEvents;

  @Option(names = "--time-bins", paramLabel = "N", description = "Instead, N equally long steps.")
  @Nullable String timeBins;

  @Option(
      names = "--event-bins",
      paramLabel = "N",
      description = "Instead, N steps with equally many events.")
  @Nullable String eventBins;

  @Option(names = "--include-incomplete", description = "Keep a last bin that is not full.")
  @Nullable Boolean includeIncomplete;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "Begin the first bin at this time on the file's clock, not at the first event.")
  @Nullable String start;

  @Option(names = "--binary", description = "A bin holds 0 or 1, not a count.")
  @Nullable Boolean binary;

  /** Whether any of them says how wide a bin is. */
  boolean given() {
    return bin != null || binEvents != null || timeBins != null || eventBins != null;
  }
}
