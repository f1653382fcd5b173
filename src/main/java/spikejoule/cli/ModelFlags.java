package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a model file cannot. */
final class ModelFlags implements Flags {
  @Option(
      names = "--like",
      paramLabel = "FRAMEWORK",
      description =
          "Use the rules and dt of snntorch, sinabs, norse, rockpool or spyx. An explicit option"
              + " wins.")
  @Nullable String like;

  @Option(
      names = "--dt",
      paramLabel = "X",
      description = "Step length in the model's time unit. Inferred from the file where it can be.")
  @Nullable String dt;

  @Option(
      names = "--reset",
      paramLabel = "zero|subtract|discard",
      description =
          "After a spike, go to the file's reset value (default), subtract the threshold, or reset"
              + " a step later and lose that step's input.")
  @Nullable String reset;

  @Option(
      names = "--subtraction",
      paramLabel = "WHEN",
      description = "Whose subtraction: plain (default), snntorch, snntorch-same-step or spyx.")
  @Nullable String subtraction;

  @Option(
      names = "--fire",
      paramLabel = "gt|ge",
      description = "Fire above the threshold (default), or at it too.")
  @Nullable String fire;

  @Option(
      names = "--multi-spike",
      negatable = true,
      description = "Send a spike for every threshold that the voltage holds.")
  @Nullable Boolean multiSpike;

  @Option(
      names = "--floor",
      paramLabel = "X",
      description = "Hold the voltage at X thresholds or above, such as -1; or none.")
  @Nullable String floor;

  @Option(
      names = "--timing",
      paramLabel = "trained|chip",
      description = "The framework's own spikes (default), or one step a layer as in hardware.")
  @Nullable String timing;
}
