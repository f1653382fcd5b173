package spikejoule.chip;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import spikejoule.io.ReadKeys;
import spikejoule.io.Yaml;
import spikejoule.support.Limit;

/**
 * The attributes of a SANA-FE file's entry: a map, or a list of maps, perhaps nested by unit. Each
 * one that is looked up is noted as read.
 */
public final class SanaFeAttributes {
  private static final Set<String> SECTIONS = Set.of("soma", "dendrite", "synapse");
  private static final Set<String> OF_EDGES = Set.of("synapse", "dendrite");

  private final Yaml owner;
  private final ReadKeys keys;

  /** The units whose sections count. What stands in another's does not reach these units. */
  private final Set<String> sections;

  private final Map<String, Yaml.Entry> values = new LinkedHashMap<>();

  /** The attributes that hold where these are silent. */
  private final @Nullable SanaFeAttributes base;

  private SanaFeAttributes(
      Yaml owner, ReadKeys keys, Set<String> sections, @Nullable SanaFeAttributes base) {
    this.sections = sections;
    this.owner = owner;
    this.keys = keys;
    this.base = base;
  }

  /** Reads the attributes of an edge or a mapping. */
  public static SanaFeAttributes of(Yaml node, ReadKeys keys) {
    return new SanaFeAttributes(node, keys, OF_EDGES, null).add(node, 0, true);
  }

  /** Reads the attributes under the entry's {@code attributes} key, if it has one. */
  public static SanaFeAttributes under(Yaml entry, ReadKeys keys) {
    SanaFeAttributes attributes = new SanaFeAttributes(entry, keys, Set.of("soma"), null);
    return keys.find(entry, "attributes")
        .map(node -> attributes.add(node, 0, true))
        .orElse(attributes);
  }

  /** These attributes, with those in {@code node} put over them. */
  public SanaFeAttributes with(Yaml node) {
    return new SanaFeAttributes(node, keys, sections, this).add(node, 0, true);
  }

  private SanaFeAttributes add(Yaml node, int depth, boolean counts) {
    Limit.NESTING.check(depth);
    if (node.isList()) {
      node.items().forEach(item -> add(item, depth + 1, counts));
      return this;
    }
    for (Yaml.Entry entry : node.entries()) {
      if (SECTIONS.contains(entry.key()) && !entry.value().isScalar()) {
        add(keys.use(entry), depth + 1, sections.contains(entry.key()));
        continue;
      } else if (isHarmless(entry.key())) {
        keys.harmless(entry);
      }
      if (counts) {
        values.put(entry.key(), entry);
      }
    }
    return this;
  }

  /** These choose what SANA-FE traces, or stand in its examples though it does not read them. */
  private static boolean isHarmless(String name) {
    return name.startsWith("log_") || name.equals("update_every_timestep");
  }

  /** Declares that none of them changes a figure. */
  void allHarmless() {
    values.values().forEach(keys::harmless);
  }

  public Optional<Yaml> find(String name) {
    keys.ask(name);
    Optional<Yaml> inherited = base == null ? Optional.empty() : base.find(name);
    Yaml.Entry own = values.get(name);
    return own == null ? inherited : Optional.of(keys.use(own));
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
