package spikejoule.trace;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spikejoule.option.Options;
import spikejoule.trace.event.ReadOptions;

/**
 * How the user's files become a network's input.
 *
 * @param encoding null unless the arrays are static
 * @param scale what an array's values are multiplied by; null for the usual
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
    @Nullable Encoding encoding,
    @Nullable Double scale,
    Noise noise,
    double speed,
    @Nullable Path labels,
    boolean whole,
    boolean live,
    long seed) {
  /** The keys that a result repeats as they were given. */
  public static final List<String> KEYS =
      List.of(
          "format",
          "sensor",
          "columns",
          "time_unit",
          "stream",
          "from",
          "to",
          "hot_pixels",
          "denoise",
          "crop",
          "flip",
          "swap_axes",
          "downsample",
          "polarity",
          "bin_events",
          "time_bins",
          "event_bins",
          "include_incomplete",
          "start",
          "binary",
          "scale",
          "noise",
          "noise_at",
          "background",
          "speed",
          "labels");

  public static InputOptions parse(Options options, boolean whole) {
    Encoding encoding = options.choice("encode", Encoding.class);
    return new InputOptions(
        ReadOptions.parse(options),
        EventFilters.parse(options),
        SpatialTransform.parse(options),
        Binning.parse(options),
        encoding,
        options.positive("scale"),
        Noise.parse(options, encoding != null),
        SpeedChange.parse(options),
        options.parsed("labels", Path::of),
        whole,
        options.isOn("live"),
        Objects.requireNonNullElse(options.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE), 0L));
  }

  /** The same, not live, with other bins. */
  InputOptions unwatched(Binning bins) {
    return new InputOptions(
        read, filters, fit, bins, encoding, scale, noise, speed, labels, whole, false, seed);
  }
}
