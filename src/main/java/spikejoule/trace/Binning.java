package spikejoule.trace;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * How events are counted into steps, by the modes of tonic's ToFrame.
 *
 * @param amount microseconds, events or bins, by the mode
 * @param incomplete whether to keep a last bin that the recording does not fill
 * @param start the time at which the first bin begins, on the file's clock; null for the first
 *     event
 */
public record Binning(
    Mode mode, long amount, boolean incomplete, @Nullable Long start, boolean binary) {
  private static final long DEFAULT_MICROS = 1000;

  /** Each is named as its option. */
  public enum Mode {
    BIN,
    BIN_EVENTS,
    TIME_BINS,
    EVENT_BINS
  }

  static Binning parse(Options options) {
    Mode mode = Mode.BIN;
    Long amount = options.micros("bin", 1);
    for (Mode other : List.of(Mode.BIN_EVENTS, Mode.TIME_BINS, Mode.EVENT_BINS)) {
      Long count = options.whole(Words.of(other).replace('-', '_'), 1, Limit.STEPS.most());
      if (count != null && amount != null) {
        throw new BadInputException(
            "--" + Words.of(mode) + " and --" + Words.of(other) + " exclude each other");
      } else if (count != null) {
        mode = other;
        amount = count;
      }
    }
    return new Binning(
        mode,
        Objects.requireNonNullElse(amount, DEFAULT_MICROS),
        options.isOn("include_incomplete"),
        options.micros("start", 0),
        options.isOn("binary"));
  }

  /** The length of a step, for {@code what}, an option that needs every step to be equally long. */
  public long micros(String what) {
    if (mode != Mode.BIN) {
      throw new BadInputException(
          what + " needs steps of one length: use --bin, not --" + Words.of(mode));
    }
    return amount;
  }

  @Override
  public String toString() {
    return switch (mode) {
          case BIN -> Words.number(amount / 1e3) + " ms bins";
          case BIN_EVENTS -> "bins of " + Words.count(amount, "event");
          case TIME_BINS -> Words.count(amount, "equally long bin");
          case EVENT_BINS -> Words.count(amount, "equally full bin");
        }
        + (binary ? " of 0 or 1" : "");
  }
}
