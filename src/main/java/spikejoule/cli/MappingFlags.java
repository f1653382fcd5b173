package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose which neuron sits on which core. */
final class MappingFlags implements Flags {
  @Option(
      names = "--objective",
      paramLabel = "WHAT",
      description =
          "Search for a mapping with low energy, latency or cores, from a short run on the input."
              + " No spike changes.")
  @Nullable String objective;

  @Option(names = "--max-cores", paramLabel = "N", description = "Use at most N cores.")
  @Nullable String maxCores;

  @Option(
      names = "--mapping",
      paramLabel = "FILE",
      description = "Use a mapping saved by 'spikejoule map'.")
  @Nullable String mapping;

  @Option(names = "--remap", description = "Set aside the mapping in the model's file.")
  @Nullable Boolean remap;
}
