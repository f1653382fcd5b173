package spikejoule;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chips;
import spikejoule.core.Readout;
import spikejoule.cost.Latency;
import spikejoule.importer.ModelOptions;
import spikejoule.mapping.Precision;
import spikejoule.support.Limit;
import spikejoule.support.Options;
import spikejoule.trace.InputOptions;

/**
 * Everything that a run can be told, apart from its files. Null leaves a choice to the model.
 *
 * @param words the options as they were given
 * @param chip a preset's name or a file's path
 * @param strict whether to refuse a network that does not fit the chip
 */
public record Settings(
    Map<String, String> words,
    ModelOptions model,
    InputOptions input,
    ReplayOptions replay,
    String chip,
    Precision precision,
    @Nullable Long steps,
    @Nullable Readout readout,
    Latency latency,
    Pace pace,
    boolean strict,
    int threads) {

  private enum Mode {
    CLOCK
  }

  /** How fast the input arrives. */
  enum Pace {
    /** As fast as the chip goes. */
    FREE,
    /** One step a bin. */
    REALTIME
  }

  /** Reads options by their names on the command line, with their defaults. */
  public static Settings parse(Map<String, String> words) {
    Options options = new Options(words);
    ModelOptions.KEYS.forEach(options::text);
    options.choice("mode", Mode.CLOCK);
    InputOptions input = InputOptions.parse(options, ReplayOptions.wanted(options));
    Long threads = options.whole("threads", 1, Limit.THREADS.most());
    Settings settings =
        new Settings(
            Map.copyOf(words),
            ModelOptions.parse(words, "--"),
            input,
            ReplayOptions.parse(options, input.binning()),
            options.text("chip", Chips.DEFAULT),
            options.choice("precision", Precision.TRAINED),
            options.whole("steps", 1, Limit.STEPS.most()),
            options.choice("readout", Readout.class),
            options.choice("latency", Latency.BOUND),
            options.choice("pace", input.live() ? Pace.REALTIME : Pace.FREE),
            options.isOn("strict"),
            threads == null ? Runtime.getRuntime().availableProcessors() : threads.intValue());
    options.checkAllKnown();
    return settings;
  }

  /** The time between steps of input; 0 if they come as fast as the chip takes them. */
  double paceSeconds() {
    return pace == Pace.FREE ? 0 : input.binning().micros("--pace realtime") / 1e6;
  }

  /** The files that options name. */
  public List<Path> files() {
    return Stream.of(Path.of(chip), input.labels(), replay.target())
        .filter(Objects::nonNull)
        .toList();
  }

  public boolean hasWindows() {
    return replay.steps() > 0;
  }
}
