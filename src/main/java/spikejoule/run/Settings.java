package spikejoule.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chips;
import spikejoule.chip.UpdateMode;
import spikejoule.cluster.ClusterOptions;
import spikejoule.cluster.WorkerContext;
import spikejoule.core.Readout;
import spikejoule.cost.LatencyMethod;
import spikejoule.importer.ModelOptions;
import spikejoule.io.OutputFile;
import spikejoule.mapping.MappingOptions;
import spikejoule.mapping.Precision;
import spikejoule.mapping.Quantiser;
import spikejoule.neuron.Retuning;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.trace.InputOptions;
import spikejoule.trace.ReplayOptions;

/**
 * Everything that a run can be told, apart from its files. Null leaves a choice to the model.
 *
 * @param words the options as they were given
 * @param chip a preset's name or a file's path
 * @param strict whether to refuse a network that does not fit the chip
 * @param cluster null to run in this process alone
 */
public record Settings(
    Map<String, String> words,
    ModelOptions model,
    InputOptions input,
    ReplayOptions replay,
    MappingOptions mapping,
    Retuning retuning,
    String chip,
    @Nullable UpdateMode mode,
    Precision precision,
    @Nullable Integer weightBits,
    @Nullable Long steps,
    @Nullable Readout readout,
    LatencyMethod latency,
    Pace pace,
    boolean strict,
    int threads,
    @Nullable ClusterOptions cluster) {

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

    InputOptions input = InputOptions.parse(options, ReplayOptions.wanted(options));
    Long bits = options.whole("weight_bits", 2, Quantiser.MOST_BITS);

    Settings settings =
        new Settings(
            Map.copyOf(words),
            ModelOptions.parse(words, "--"),
            input,
            ReplayOptions.parse(options, input.binning()),
            MappingOptions.parse(options),
            RetuningOptions.parse(options, input.binning()),
            options.text("chip", Chips.DEFAULT),
            options.choice("mode", UpdateMode.class),
            options.choice("precision", bits == null ? Precision.TRAINED : Precision.CHIP),
            bits == null ? null : bits.intValue(),
            options.whole("steps", 1, Limit.STEPS.most()),
            options.choice("readout", Readout.class),
            options.choice("latency", LatencyMethod.BOUND),
            options.choice("pace", input.live() ? Pace.REALTIME : Pace.FREE),
            options.isOn("strict"),
            options.threads(),
            ClusterOptions.parse(options));
    options.checkAllKnown();
    if (bits != null && settings.precision == Precision.TRAINED) {
      throw new BadInputException("--weight-bits and --precision trained exclude each other");
    } else if (input.speed() != 1 && settings.hasWindows()) {
      throw new BadInputException("--speed and a replay by windows exclude each other");
    }
    return settings;
  }

  /**
   * A command's options as they apply on a worker: with its threads, and its copies of the files.
   */
  public static Settings on(WorkerContext context, Map<String, String> words) {
    Map<String, String> own = bearing(words);
    own.put("threads", String.valueOf(context.threads()));
    for (String key : List.of("chip", "labels", "target", "mapping")) {
      own.computeIfPresent(
          key,
          (unused, name) ->
              key.equals("chip") && Chips.isPreset(name)
                  ? name
                  : context.file(name.strip()).toString());
    }
    return parse(own);
  }

  /** The options that bear on a result, and not only on where it is worked out. Sorted. */
  public static Map<String, String> bearing(Map<String, String> words) {
    Map<String, String> bearing = new TreeMap<>(words);
    bearing.remove("threads");
    ClusterOptions.KEYS.forEach(bearing::remove);
    return bearing;
  }

  /** The time between steps of input; 0 if they come as fast as the chip takes them. */
  public double paceSeconds() {
    return pace == Pace.FREE ? 0 : input.binning().micros("--pace realtime") / 1e6;
  }

  /** The files that options name. */
  public List<Path> files() {
    return Stream.concat(
            Chips.files(chip).stream(), Stream.of(input.labels(), replay.target(), mapping.file()))
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Whether a file is one of its {@link #files}, or a certificate or key. Those never go to a
   * worker.
   */
  public boolean reads(Path file) {
    return OutputFile.amongst(file, files())
        || (cluster != null && OutputFile.amongst(file, cluster.node().tls()));
  }

  public boolean hasWindows() {
    return replay.steps() > 0;
  }

  /** The options that bear on the spikes, and not only on what they cost. */
  public Map<String, String> simulated() {
    Map<String, String> simulated = bearing(words);
    simulated.keySet().removeAll(List.of("mode", "pace", "strict"));
    simulated.keySet().removeAll(MappingOptions.KEYS);
    simulated.put("chip", precision == Precision.CHIP ? chip : "");
    return simulated;
  }
}
