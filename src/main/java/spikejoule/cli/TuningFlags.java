package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that change a trained network. */
final class TuningFlags implements Flags {
  @Option(
      names = "--leak",
      paramLabel = "KIND",
      description =
          "Give every layer this leak: none, linear, exponential or two-state. That is not the same"
              + " as retraining it.")
  @Nullable String leak;

  @Option(
      names = "--tau-mem",
      paramLabel = "TAU",
      description = "Every layer's membrane time constant: steps, a time such as 20ms, 0 or inf.")
  @Nullable String tauMem;

  @Option(
      names = "--tau-syn",
      paramLabel = "TAU",
      description = "The same for the synaptic current.")
  @Nullable String tauSyn;

  @Option(names = "--threshold", paramLabel = "X", description = "Multiply every threshold.")
  @Nullable String threshold;

  @Option(
      names = "--weight-bits",
      paramLabel = "N",
      description = "Round as --precision chip does, with N bits a weight.")
  @Nullable String weightBits;
}
