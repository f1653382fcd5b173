package spikejoule.importer;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Timing;
import spikejoule.neuron.FiringRule;
import spikejoule.neuron.FiringRule.Fire;
import spikejoule.neuron.FiringRule.Reset;
import spikejoule.neuron.FiringRule.Subtraction;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** How to run a model's neurons, from the user or from a file. Null leaves a choice open. */
public record ModelOptions(
    @Nullable Framework like,
    @Nullable Double dt,
    @Nullable Reset reset,
    @Nullable Subtraction subtraction,
    @Nullable Fire fire,
    @Nullable Boolean multiSpike,
    @Nullable Double floor,
    @Nullable Timing timing) {

  public static final ModelOptions NONE =
      new ModelOptions(null, null, null, null, null, null, null, null);

  /** The keys that a single layer may also have. */
  public static final List<String> RULE_KEYS =
      List.of("reset", "subtraction", "fire", "multi_spike", "floor");

  /** The keys of {@link #parse}, in the order of the components. */
  public static final List<String> KEYS =
      List.of("like", "dt", "reset", "subtraction", "fire", "multi_spike", "floor", "timing");

  private static final String NO_FLOOR = "none";

  private enum Flag {
    TRUE,
    FALSE
  }

  /** Reads the options among {@code words}. An error names a key with {@code prefix} before it. */
  public static ModelOptions parse(Map<String, String> words, String prefix) {
    record Reader(Map<String, String> words, String prefix) {
      <E extends Enum<E>> @Nullable E choice(Class<E> type, String key) {
        String word = words.get(key);
        return word == null ? null : Words.choose(type, prefix + key, word);
      }

      @Nullable Double number(String key, DoublePredicate valid, String rule) {
        String word = words.get(key);
        if (word == null) {
          return null;
        } else if (!word.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")
            || !valid.test(Double.parseDouble(word))) {
          throw new BadInputException(
              prefix + key + ": must be a number " + rule + ", and is '" + word + "'");
        }
        return Double.valueOf(word);
      }
    }
    Reader reader = new Reader(words, prefix);
    Flag multiSpike = reader.choice(Flag.class, "multi_spike");
    return new ModelOptions(
        reader.choice(Framework.class, "like"),
        reader.number("dt", dt -> dt > 0, "above 0"),
        reader.choice(Reset.class, "reset"),
        reader.choice(Subtraction.class, "subtraction"),
        reader.choice(Fire.class, "fire"),
        multiSpike == null ? null : multiSpike == Flag.TRUE,
        NO_FLOOR.equals(words.get("floor"))
            ? Double.valueOf(Double.NEGATIVE_INFINITY)
            : reader.number(
                "floor", floor -> floor < 1, "of thresholds under 1, such as sinabs' -1"),
        reader.choice(Timing.class, "timing"));
  }

  /** The choices that are made, as {@link #parse} reads them. */
  public Map<String, String> words() {
    Map<String, String> words = new LinkedHashMap<>();
    Iterator<String> keys = KEYS.iterator();
    for (Object value :
        Arrays.<@Nullable Object>asList(
            like, dt, reset, subtraction, fire, multiSpike, floor, timing)) {
      String key = keys.next();
      if (value instanceof Double number && number.isInfinite()) {
        words.put(key, NO_FLOOR);
      } else if (value != null) {
        words.put(key, value instanceof Enum<?> choice ? Words.of(choice) : value.toString());
      }
    }
    return words;
  }

  /** These choices, and {@code others} where these are open. */
  public ModelOptions over(ModelOptions others) {
    Map<String, String> words = others.words();
    words.putAll(words());
    return parse(words, "");
  }

  /** Whether anything but the timing is set. */
  public boolean setsRules() {
    return words().size() > (timing == null ? 0 : 1);
  }

  /** The framework's rule, or NIR's, with each explicit choice put over it. */
  public FiringRule rule() {
    FiringRule base = like == null ? FiringRule.DEFAULT : like.rule();
    Reset implied = subtraction == null ? base.reset() : Reset.SUBTRACT;
    return new FiringRule(
        Objects.requireNonNullElse(reset, implied),
        Objects.requireNonNullElse(subtraction, base.subtraction()),
        Objects.requireNonNullElse(fire, base.fire()),
        Objects.requireNonNullElse(multiSpike, base.multiSpike()),
        Objects.requireNonNullElse(floor, base.floor()));
  }
}
