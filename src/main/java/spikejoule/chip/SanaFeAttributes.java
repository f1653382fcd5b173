package spikejoule.chip;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import spikejoule.io.Yaml;
import spikejoule.support.Limit;

/** The attributes of a SANA-FE file's entry: a map, or a list of maps, perhaps nested by unit. */
public final class SanaFeAttributes {
  private static final Set<String> SECTIONS = Set.of("soma", "dendrite", "synapse");

  private final Yaml owner;
  private final Map<String, Yaml> values = new LinkedHashMap<>();

  private SanaFeAttributes(Yaml owner) {
    this.owner = owner;
  }

  public static SanaFeAttributes of(Yaml node) {
    SanaFeAttributes attributes = new SanaFeAttributes(node);
    attributes.add(node, 0);
    return attributes;
  }

  /** Reads the attributes under the entry's {@code attributes} key, if it has one. */
  public static SanaFeAttributes under(Yaml entry) {
    SanaFeAttributes attributes = new SanaFeAttributes(entry);
    entry.find("attributes").ifPresent(node -> attributes.add(node, 0));
    return attributes;
  }

  private void add(Yaml node, int depth) {
    Limit.NESTING.check(depth);
    if (node.isList()) {
      node.items().forEach(item -> add(item, depth + 1));
      return;
    }
    for (Yaml.Entry entry : node.entries()) {
      if (SECTIONS.contains(entry.key()) && !entry.value().isScalar()) {
        add(entry.value(), depth + 1);
      } else {
        values.put(entry.key(), entry.value());
      }
    }
  }

  /** Merges two sets of attributes. Where both have a key, {@code others} wins. */
  public SanaFeAttributes with(SanaFeAttributes others) {
    SanaFeAttributes merged = new SanaFeAttributes(others.owner);
    merged.values.putAll(values);
    merged.values.putAll(others.values);
    return merged;
  }

  public Set<String> names() {
    return values.keySet();
  }

  public Optional<Yaml> find(String name) {
    return Optional.ofNullable(values.get(name));
  }

  public Yaml get(String name) {
    return find(name).orElseThrow(() -> owner.fault("'" + name + "' is missing"));
  }

  public double number(String name, double absent) {
    return find(name).map(Yaml::number).orElse(absent);
  }

  public String text(String name, String absent) {
    return find(name).map(Yaml::text).orElse(absent);
  }

  public boolean flag(String name) {
    return find(name).map(Yaml::flag).orElse(false);
  }
}
