package spikejoule.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import spikejoule.option.Options;
import spikejoule.option.Parsers;
import spikejoule.support.Limit;

/** The options that hold a list of values, and every setting that they span. */
final class SweepAxes {
  static final String MODEL = "model";

  /** The first varies slowest. */
  private static final List<String> KEYS =
      List.of(
          MODEL,
          "chip",
          "precision",
          "weight_bits",
          "bin",
          "steps",
          "speed",
          "noise",
          "background",
          "leak",
          "tau_mem",
          "tau_syn",
          "threshold",
          "objective",
          "seed",
          "mode");

  private final Map<String, String> words;
  private final Map<String, List<String>> lists = new LinkedHashMap<>();

  SweepAxes(Map<String, String> words) {
    this.words = words;
    double points = 1;
    for (String key : KEYS) {
      String word = words.getOrDefault(key, "");
      boolean file = (key.equals(MODEL) || key.equals("chip")) && Files.exists(Path.of(word));
      if (word.contains(",") && !file) {
        List<String> values = Stream.of(word.split(",", -1)).map(String::strip).distinct().toList();
        if (values.contains("")) {
          throw Parsers.expected("values with commas between them", word)
              .in(key.equals(MODEL) ? "MODEL" : Options.flag(key));
        }
        lists.put(key, values);
        points *= values.size();
      }
    }
    Limit.POINTS.check(points);
  }

  List<String> keys() {
    return List.copyOf(lists.keySet());
  }

  /**
   * Each setting's options. Those that differ only in a time constant that their leak lacks are
   * one.
   */
  List<Map<String, String>> settings() {
    Stream<Map<String, String>> all = Stream.of(words);
    for (Map.Entry<String, List<String>> axis : lists.entrySet()) {
      all =
          all.flatMap(
              setting ->
                  axis.getValue().stream().map(value -> with(setting, axis.getKey(), value)));
    }
    return all.map(SweepAxes::withoutUnused).distinct().toList();
  }

  /** The options of a setting that vary. */
  Map<String, String> varied(Map<String, String> setting) {
    Map<String, String> varied = new LinkedHashMap<>();
    lists.keySet().stream()
        .filter(setting::containsKey)
        .forEach(key -> varied.put(key, setting.get(key)));
    return varied;
  }

  static Map<String, String> with(Map<String, String> setting, String key, String value) {
    Map<String, String> changed = new TreeMap<>(setting);
    changed.put(key, value);
    return changed;
  }

  private static Map<String, String> withoutUnused(Map<String, String> setting) {
    Map<String, String> used = new TreeMap<>(setting);
    String leak = setting.getOrDefault("leak", "two-state");
    if (!leak.equalsIgnoreCase("two-state")) {
      used.remove("tau_syn");
    }
    if (leak.equalsIgnoreCase("none")) {
      used.remove("tau_mem");
    }
    return used;
  }
}
