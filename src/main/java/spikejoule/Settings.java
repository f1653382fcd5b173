package spikejoule;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chips;
import spikejoule.cost.Latency;
import spikejoule.importer.ModelOptions;
import spikejoule.mapping.Precision;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;
import spikejoule.trace.Encoding;
import spikejoule.trace.InputFormat;

/**
 * Everything that a run can be told, apart from its files. Null leaves a choice to the model.
 *
 * @param chip a preset's name or a file's path
 * @param strict whether to refuse a network that does not fit the chip
 */
public record Settings(
    ModelOptions model,
    String chip,
    Precision precision,
    long binMicros,
    @Nullable Encoding encoding,
    @Nullable Long steps,
    @Nullable String readout,
    Latency latency,
    boolean strict,
    int threads,
    long seed) {

  /** Reads options by their names on the command line, with their defaults. */
  public static Settings parse(Map<String, String> words) {
    String encoding = words.get("encode");
    return new Settings(
        ModelOptions.parse(words, "--"),
        words.getOrDefault("chip", Chips.DEFAULT),
        Words.choose(Precision.class, "--precision", words.getOrDefault("precision", "trained")),
        InputFormat.micros(words.getOrDefault("bin", "1ms")),
        encoding == null ? null : Words.choose(Encoding.class, "--encode", encoding),
        words.containsKey("steps") ? count(words, "steps", Limit.STEPS) : null,
        words.get("readout"),
        Words.choose(Latency.class, "--latency", words.getOrDefault("latency", "bound")),
        Boolean.parseBoolean(words.get("strict")),
        words.containsKey("threads")
            ? (int) count(words, "threads", Limit.THREADS)
            : Runtime.getRuntime().availableProcessors(),
        Long.parseLong(words.getOrDefault("seed", "0")));
  }

  private static long count(Map<String, String> words, String key, Limit limit) {
    long count = Long.parseLong(requireNonNull(words.get(key)));
    if (count < 1 || count > limit.most()) {
      throw new BadInputException(
          "--" + key + ": must be from 1 to " + limit.most() + ", and is " + count);
    }
    return count;
  }
}
