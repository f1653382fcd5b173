package spikejoule.option;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * Options as words, by their names on the command line with underscores for hyphens. Each is
 * checked when it is asked for, and an error names the option.
 */
public final class Options {
  private final Map<String, String> words;
  private final Set<String> asked = new LinkedHashSet<>();

  public Options(Map<String, String> words) {
    this.words = words;
  }

  public static String flag(String key) {
    return "--" + key.replace('_', '-');
  }

  public @Nullable String text(String key) {
    asked.add(key);
    return words.get(key);
  }

  public String text(String key, String unset) {
    return Objects.requireNonNullElse(text(key), unset);
  }

  /** Null if the option is not given. A fault of the parser gets the option's name. */
  public <T> @Nullable T parsed(String key, Function<String, T> parser) {
    String word = text(key);
    return word == null
        ? null
        : BadInputException.within(flag(key), () -> parser.apply(word.strip()));
  }

  public <E extends Enum<E>> @Nullable E choice(String key, Class<E> type) {
    String word = text(key);
    return word == null ? null : Words.choose(type, flag(key), word);
  }

  public <E extends Enum<E>> E choice(String key, E unset) {
    return Objects.requireNonNullElse(choice(key, unset.getDeclaringClass()), unset);
  }

  public boolean isOn(String key) {
    return Boolean.parseBoolean(text(key));
  }

  public @Nullable Long whole(String key, long least, long most) {
    return parsed(key, word -> Parsers.whole(word, least, most));
  }

  public @Nullable Double positive(String key) {
    return parsed(key, Parsers::positive);
  }

  /** A whole number of microseconds, at least {@code least}. */
  public @Nullable Long micros(String key, long least) {
    return parsed(key, word -> Parsers.micros(word, least));
  }

  /** Refuses a key that nothing has asked for. */
  public void checkAllKnown() {
    for (String key : words.keySet()) {
      if (!asked.contains(key)) {
        throw new BadInputException(Words.unknown("option", key, asked));
      }
    }
  }

  /** One a processor, unless they are given. */
  public int threads() {
    Long given = whole("threads", 1, Limit.THREADS.most());
    return given == null ? Runtime.getRuntime().availableProcessors() : given.intValue();
  }
}
