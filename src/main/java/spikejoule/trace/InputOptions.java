package spikejoule.trace;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import spikejoule.option.Option;
import spikejoule.option.OptionGroup;
import spikejoule.option.OptionSet;
import spikejoule.option.Options;
import spikejoule.option.ValueType;
import spikejoule.support.Limit;
import spikejoule.trace.event.ReadOptions;

/**
 * The options that say how the user's files become a network's input.
 *
 * @param steps the length that each sample is cut or padded to; null for its own
 * @param encoding null unless the arrays are static
 * @param scale what an array's values are multiplied by; null for the encoder's default
 * @param speed how many of the input's steps pass in one of the network's
 * @param labels a file of labels
 * @param whole whether a labelled recording stays in one piece, and is not cut into its segments
 * @param live whether each step is held back until its time has come on this computer's clock
 */
public record InputOptions(
    ReadOptions read,
    EventFilters filters,
    SpatialTransform fit,
    Binning binning,
    @Nullable Long steps,
    @Nullable Encoding encoding,
    @Nullable Double scale,
    Noise noise,
    double speed,
    @Nullable Path labels,
    boolean whole,
    boolean live,
    long seed) {

  private static final OptionGroup GROUP = new OptionGroup("Samples", Option.Effect.INPUT);
  public static final Option<Long> STEPS =
      GROUP
          .option("steps", ValueType.whole(1, Limit.STEPS.most()))
          .common()
          .sweepAxis(5)
          .help("Cut or pad each sample to N steps.");
  public static final Option<Encoding> ENCODE =
      GROUP
          .option("encode", ValueType.choice(Encoding.class))
          .common()
          .help("How static arrays and MNIST's files become steps; direct repeats the values.");
  private static final Option<Double> SCALE =
      GROUP
          .option("scale", ValueType.POSITIVE)
          .help(
              "Multiply an array's values. Encoders of spikes take 0 to 1, and divide bytes by"
                  + " 255.");
  public static final Option<Double> SPEED =
      GROUP
          .option("speed", ValueType.of("X", SpeedChange::parse))
          .sweepAxis(6)
          .help("Play the same spikes X times as fast, and so in fewer steps.");
  public static final Option<Path> LABELS =
      GROUP
          .option("labels", ValueType.FILE)
          .common()
          .help(
              "Labels by file name, in order, or for stretches of one recording: CSV, .npy or"
                  + " IDX.");
  public static final Option<Long> SEED =
      GROUP
          .option("seed", ValueType.whole(Long.MIN_VALUE, Long.MAX_VALUE))
          .orElse(0L)
          .sweepAxis(14)
          .help(
              "For all that is random: encoders, noise, searches and a SANA-FE network's inputs.");

  /** The options that read a recording, filter it and fit it to a model. */
  public static final OptionSet RECORDINGS =
      OptionSet.of(ReadOptions.GROUP, EventFilters.GROUP, SpatialTransform.GROUP);

  /** The options that make samples of events or arrays. */
  public static final OptionSet SAMPLES = OptionSet.of(Binning.GROUP, GROUP, Noise.GROUP);

  public static InputOptions of(Options options, boolean whole) {
    return new InputOptions(
        ReadOptions.of(options),
        EventFilters.of(options),
        SpatialTransform.of(options),
        Binning.of(options),
        options.find(STEPS),
        options.find(ENCODE),
        options.find(SCALE),
        Noise.of(options, options.has(ENCODE)),
        options.get(SPEED, 1.0),
        options.find(LABELS),
        whole,
        options.isOn(ReplayOptions.LIVE),
        options.get(SEED));
  }

  /** The same, not live, with other bins. */
  InputOptions unpaced(Binning bins) {
    return new InputOptions(
        read, filters, fit, bins, steps, encoding, scale, noise, speed, labels, whole, false, seed);
  }
}
