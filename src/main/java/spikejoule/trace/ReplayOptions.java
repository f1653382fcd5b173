package spikejoule.trace;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.option.Options;
import spikejoule.option.Parsers;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * How a long recording is reported piece by piece.
 *
 * @param steps in a window; 0 for no windows
 * @param target the file of what a regression should give
 * @param targetColumns which of its columns to take, from 1; empty for all
 */
public record ReplayOptions(int steps, @Nullable Path target, List<Integer> targetColumns) {
  private static final long LIVE_MICROS = 100_000;

  /** Whether the options ask for windows. */
  public static boolean wanted(Options options) {
    return options.text("window") != null || options.text("target") != null || options.isOn("live");
  }

  public static ReplayOptions parse(Options options, Binning binning) {
    Path target = options.parsed("target", Path::of);
    List<Integer> columns =
        options.parsed(
            "target_columns",
            word ->
                Stream.of(word.split(" *, *", -1))
                    .map(column -> (int) Parsers.whole(column, 1, 1 << 20))
                    .toList());
    if (!wanted(options)) {
      return new ReplayOptions(0, null, List.of());
    }
    long bin = binning.micros("a replay by windows");
    long micros =
        Objects.requireNonNullElse(
            options.micros("window", 1),
            target == null ? Math.max(1, LIVE_MICROS / bin) * bin : bin);
    if (micros % bin != 0 || micros / bin > Limit.STEPS.most()) {
      throw new BadInputException("--window: must be a whole number of " + binning);
    }
    return new ReplayOptions(
        (int) (micros / bin), target, Objects.requireNonNullElse(columns, List.of()));
  }
}
