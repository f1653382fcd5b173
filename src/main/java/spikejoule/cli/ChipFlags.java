package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which chip runs a model, and how. */
final class ChipFlags implements Flags {
  @Option(
      names = "--chip",
      paramLabel = "NAME|FILE",
      description =
          "A preset (default: loihi; see 'spikejoule chips'), a chip file, or a SANA-FE"
              + " architecture file.")
  @Nullable String chip;

  @Option(
      names = "--readout",
      paramLabel = "WHAT",
      description =
          "count (of spikes; default), max or last (voltage), or first (spike). A non-spiking"
              + " output defaults to max.")
  @Nullable String readout;

  @Option(
      names = "--latency",
      paramLabel = "bound|mesh",
      description =
          "A step takes the barrier plus its busiest core (default), or every message is scheduled"
              + " through the mesh.")
  @Nullable String latency;

  @Option(
      names = "--precision",
      paramLabel = "trained|chip",
      description =
          "The file's own numbers (default), or rounded to the chip and compared with them.")
  @Nullable String precision;

  @Option(
      names = "--mode",
      paramLabel = "clock|input|event",
      description =
          "Visit every neuron in every step; or only on input, with the same spikes; or after each"
              + " event, with no steps. Default: the chip's own.")
  @Nullable String mode;

  @Option(
      names = "--pace",
      paramLabel = "free|realtime",
      description =
          "As fast as the chip goes (default), or one step a bin, with static energy for the whole"
              + " recording and missed deadlines counted.")
  @Nullable String pace;

  @Option(names = "--strict", description = "Refuse a network that does not fit the chip.")
  @Nullable Boolean strict;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For encoders, noise and a SANA-FE network's Poisson inputs (default: 0).")
  @Nullable String seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: one a processor. The result is the same for any number.")
  @Nullable String threads;
}
