package spikejoule.option;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Options as the user wrote them, by {@link Option#key}. This is their form at the edges alone: the
 * command line, the Java API, JSON and messages to workers. {@link OptionSet#parse} gives the typed
 * form. Immutable, and it keeps the order of its keys.
 */
public record OptionTexts(Map<String, String> byKey) {
  public static final OptionTexts NONE = new OptionTexts(Map.of());

  public OptionTexts {
    byKey = Collections.unmodifiableMap(new LinkedHashMap<>(byKey));
  }

  public @Nullable String get(String key) {
    return byKey.get(key);
  }

  public String get(String key, String absent) {
    return byKey.getOrDefault(key, absent);
  }

  /** A null {@code text} removes the key. */
  public OptionTexts with(String key, @Nullable String text) {
    Map<String, String> changed = new LinkedHashMap<>(byKey);
    changed.compute(key, (unused, old) -> text);
    return new OptionTexts(changed);
  }
}
