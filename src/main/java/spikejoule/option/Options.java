package spikejoule.option;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * Options as words, by their names on the command line with underscores for hyphens. Each is
 * checked when it is asked for, and an error names the option.
 */
public final class Options {
  private static final String NUMBER =
      "[-+]?(?:\\d{1,19}(?:\\.\\d*)?|\\.\\d+)(?:[eE][-+]?\\d{1,2})?";
  private static final Pattern DURATION = Pattern.compile("(" + NUMBER + ")? *(ns|us|µs|ms|s|min)");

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
    return parsed(key, word -> wholeOf(word, least, most));
  }

  public @Nullable Double positive(String key) {
    return parsed(key, Options::positiveOf);
  }

  /** A whole number of microseconds, at least {@code least}. */
  public @Nullable Long micros(String key, long least) {
    return parsed(key, word -> microsOf(word, least));
  }

  /** Refuses a key that nothing has asked for. */
  public void checkAllKnown() {
    for (String key : words.keySet()) {
      if (!asked.contains(key)) {
        throw new BadInputException(Words.unknown("option", key, asked));
      }
    }
  }

  public static BadInputException expected(String what, String word) {
    return new BadInputException("expected " + what + ", and found '" + word + "'");
  }

  public static long wholeOf(String word, long least, long most) {
    if (!word.matches("[-+]?\\d{1,19}")) {
      throw expected("a whole number", word);
    }
    BigInteger value = new BigInteger(word);
    if (value.bitLength() >= Long.SIZE || value.longValue() < least || value.longValue() > most) {
      throw new BadInputException("must be from " + least + " to " + most + ", and is " + word);
    }
    return value.longValue();
  }

  public static double numberOf(String word) {
    if (!word.matches(NUMBER)) {
      throw expected("a number", word);
    }
    return Double.parseDouble(word);
  }

  public static double positiveOf(String word) {
    if (!(numberOf(word) > 0)) {
      throw expected("a number above 0", word);
    }
    return numberOf(word);
  }

  /** A time such as {@code 0.2us} in microseconds. A unit alone is one of it. */
  public static BigDecimal durationOf(String word) {
    Matcher parts = DURATION.matcher(word.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw expected("a time with its unit, such as 1ms or 500us", word);
    }
    String unit =
        switch (parts.group(2)) {
          case "min" -> "6e7";
          case "s" -> "1e6";
          case "ms" -> "1e3";
          case "ns" -> "1e-3";
          default -> "1";
        };
    return new BigDecimal(Objects.requireNonNullElse(parts.group(1), "1"))
        .multiply(new BigDecimal(unit));
  }

  public static long microsOf(String word, long least) {
    BigDecimal micros = durationOf(word);
    if (micros.stripTrailingZeros().scale() > 0
        || micros.doubleValue() < least
        || micros.doubleValue() > 1e18) {
      throw expected(
          "a whole number of microseconds from " + least + ", such as 1ms or 500us", word);
    }
    return micros.longValue();
  }

  /** One a processor, unless they are given. */
  public int threads() {
    Long given = whole("threads", 1, Limit.THREADS.most());
    return given == null ? Runtime.getRuntime().availableProcessors() : given.intValue();
  }
}
