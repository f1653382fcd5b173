package spikejoule.chip;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import spikejoule.io.Yaml;
import spikejoule.support.Words;

/**
 * The figures of a chip file and of those that it extends, by dotted keys such as {@code
 * prices.spike.energy}. Each has been checked for its source and grade.
 */
final class ChipFigures {
  private static final List<String> GRADES =
      List.of("primary", "secondary", "inferred", "unconfirmed");
  private static final Map<String, Integer> PREFIXES =
      Map.of("f", -15, "p", -12, "n", -9, "u", -6, "µ", -6, "m", -3, "", 0, "k", 3, "M", 6, "G", 9);
  private static final String NUMBER = "(\\d{1,20}(?:\\.\\d+)?(?:[eE][-+]?\\d{1,2})?) *";

  private record Entry(Yaml value, String grade, String source) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Map<String, String> sources = new LinkedHashMap<>();

  void cite(Yaml more) {
    more.entries().forEach(source -> sources.put(source.key(), source.value().text()));
  }

  /**
   * Enters a figure's {@code value} under the key, and any other part under the key and its name.
   */
  void add(String key, Yaml figure, String... parts) {
    figure.only(
        Stream.concat(Stream.of(parts), Stream.of("source", "grade")).toArray(String[]::new));
    String source =
        requireNonNull(sources.get(among(figure.get("source"), "source", sources.keySet())));
    String grade = among(figure.get("grade"), "grade", GRADES);
    if (Stream.of(parts).noneMatch(part -> figure.find(part).isPresent())) {
      throw figure.fault("'" + String.join("' or '", parts) + "' is missing");
    }
    for (String part : parts) {
      figure
          .find(part)
          .ifPresent(
              value ->
                  entries.put(
                      part.equals("value") ? key : key + "." + part,
                      new Entry(value, grade, source)));
    }
  }

  static String among(Yaml word, String what, Collection<String> known) {
    if (!known.contains(word.text())) {
      throw word.fault(Words.unknown(what, word.text(), known));
    }
    return word.text();
  }

  /** Removes a key and all under it, and returns whether there were any. */
  boolean remove(String prefix) {
    return entries.keySet().removeIf(key -> key.equals(prefix) || key.startsWith(prefix + "."));
  }

  List<String> keys(String pattern) {
    return entries.keySet().stream().filter(key -> key.matches(pattern)).toList();
  }

  Optional<Yaml> find(String key) {
    return Optional.ofNullable(entries.get(key)).map(Entry::value);
  }

  List<Yaml> list(String key) {
    return find(key).map(Yaml::items).orElse(List.of());
  }

  long count(String key, String unit, int least, long absent) {
    return find(key).map(value -> count(value, unit, least)).orElse(absent);
  }

  static long count(Yaml value, String unit, int least) {
    Matcher parts = Pattern.compile("(\\d{1,10}) *" + unit + "?").matcher(value.text().strip());
    long count = parts.matches() ? Long.parseLong(parts.group(1)) : -1;
    if (count < least || count > Integer.MAX_VALUE) {
      throw value.fault(
          "expected a whole number from "
              + least
              + " with its unit, such as '8 "
              + unit
              + "', and found '"
              + value.text()
              + "'");
    }
    return count;
  }

  double quantity(String key, String unit, double absent) {
    return find(key).map(value -> quantity(value, unit)).orElse(absent);
  }

  private static double quantity(Yaml value, String unit) {
    Matcher parts = Pattern.compile(NUMBER + "([fpnuµmkMG]?)" + unit).matcher(value.text().strip());
    if (!parts.matches()) {
      throw value.fault(
          "expected a number from 0 with its unit, such as '1.5 "
              + (unit.length() == 1 ? "n" : "")
              + unit
              + "', and found '"
              + value.text()
              + "'");
    }
    return new BigDecimal(parts.group(1))
        .scaleByPowerOfTen(requireNonNull(PREFIXES.get(parts.group(2))))
        .doubleValue();
  }

  /**
   * A time in seconds or in cycles of the {@code clock}: 0 if it is absent, NaN if the clock is.
   */
  double seconds(String key) {
    Matcher cycles =
        Pattern.compile(NUMBER + "cycles?").matcher(find(key).map(Yaml::text).orElse("").strip());
    return cycles.matches() ? Double.parseDouble(cycles.group(1)) * cycle() : quantity(key, "s", 0);
  }

  double cycle() {
    Yaml clock = find("timing.clock").orElse(null);
    if (clock == null) {
      return Double.NaN;
    }
    double cycle = clock.text().endsWith("Hz") ? 1 / quantity(clock, "Hz") : quantity(clock, "s");
    if (cycle == 0 || Double.isInfinite(cycle)) {
      throw clock.fault("a clock must be above 0");
    }
    return cycle;
  }

  List<Datasheet.Figure> all() {
    List<Datasheet.Figure> all = new ArrayList<>();
    entries.forEach(
        (key, entry) -> {
          List<Yaml> words =
              entry.value().isList() ? entry.value().items() : List.of(entry.value());
          all.add(
              new Datasheet.Figure(
                  key,
                  words.stream().map(Yaml::text).collect(Collectors.joining(", ")),
                  entry.grade(),
                  entry.source()));
        });
    return all;
  }
}
