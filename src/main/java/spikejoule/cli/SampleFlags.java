package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape each sample: its length, encoding, noise and label. */
final class SampleFlags implements Flags {
  @Option(names = "--steps", paramLabel = "N", description = "Cut or pad each sample to N steps.")
  @Nullable String steps;

  @Option(
      names = "--encode",
      paramLabel = "HOW",
      description =
          "For static arrays and MNIST's files: direct (repeat the values), bias, poisson, rate,"
              + " ttfs or burst.")
  @Nullable String encode;

  @Option(
      names = "--scale",
      paramLabel = "X",
      description =
          "Multiply an array's values. Encoders of spikes take 0 to 1, and divide bytes by 255.")
  @Nullable String scale;

  @Option(
      names = "--noise",
      paramLabel = "KIND:X",
      description = "Add gaussian:SIGMA or impulse:CHANCE to every input in every step.")
  @Nullable String noise;

  @Option(
      names = "--noise-at",
      paramLabel = "before|after",
      description = "Add it before the encoding (default) or to its spikes.")
  @Nullable String noiseAt;

  @Option(
      names = "--background",
      paramLabel = "HZ",
      description = "Add random spikes to every input at this rate.")
  @Nullable String background;

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Play the same spikes X times as fast, and so in fewer steps.")
  @Nullable String speed;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description =
          "Labels by file name, in order, or for stretches of one recording: CSV, .npy or IDX.")
  @Nullable String labels;
}
