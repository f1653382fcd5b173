package spikejoule.importer.sanafe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import spikejoule.chip.SanaFeAttributes;
import spikejoule.io.ReadKeys;
import spikejoule.io.Yaml;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/** A group of a SANA-FE network, with each neuron's attributes. Compared by identity. */
final class NeuronGroup {
  private static final int MOST_DIGITS = 9;

  /** Some of a group's neurons, from {@code first} to {@code last} inclusive. */
  record Range(NeuronGroup group, int first, int last) {}

  final String name;
  final Yaml entry;

  /** Neurons that one entry of the file describes share an instance. */
  final SanaFeAttributes[] neurons;

  NeuronGroup(Yaml entry, ReadKeys keys) {
    this.entry = entry;
    this.name = keys.get(entry, "name").text();
    SanaFeAttributes common = SanaFeAttributes.under(entry, keys);
    record Described(Yaml range, SanaFeAttributes attributes) {}
    List<Described> described = new ArrayList<>();
    for (Yaml item : keys.get(entry, "neurons").items()) {
      if (item.isScalar()) {
        described.add(new Described(item, common));
      } else {
        for (Yaml.Entry own : keys.entries(item)) {
          described.add(new Described(own.name(), common.with(own.value())));
        }
      }
    }
    int size =
        described.stream()
            .mapToInt(d -> range(d.range(), d.range().text()).last() + 1)
            .max()
            .orElse(0);
    if (size == 0 || size > Limit.NEURONS.most()) {
      throw entry.fault(
          "group '%s' has %s neurons, and must have from 1 to %s"
              .formatted(name, size, Limit.NEURONS.most()));
    }
    neurons = new SanaFeAttributes[size];
    for (Described own : described) {
      Range range = range(own.range(), own.range().text());
      for (int i = range.first(); i <= range.last(); i++) {
        if (neurons[i] != null) {
          throw own.range().fault("neuron " + name + "." + i + " is listed twice");
        }
        neurons[i] = own.attributes();
      }
    }
    int missing = Arrays.asList(neurons).indexOf(null);
    if (missing >= 0) {
      throw entry.fault("group '" + name + "' does not list neuron " + missing);
    }
  }

  int size() {
    return neurons.length;
  }

  private Range range(Yaml place, String text) {
    int span = text.indexOf("..");
    int first = index(span < 0 ? text : text.substring(0, span));
    int last = span < 0 ? first : index(text.substring(span + 2));
    if (0 <= first && first <= last) {
      return new Range(this, first, last);
    }
    throw place.fault(
        "expected a neuron's index or a range such as 0..9, and found '" + text + "'");
  }

  /** -1 unless the text is a few digits. */
  private static int index(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return -1;
      }
    }
    return text.isEmpty() || text.length() > MOST_DIGITS ? -1 : Integer.parseInt(text);
  }

  /** Resolves {@code g}, {@code g.i} or {@code g.a..b}. It reads text, since 5.10 is not 5.1. */
  static Range address(Yaml place, String address, Map<String, NeuronGroup> groups) {
    NeuronGroup whole = groups.get(address);
    if (whole != null) {
      return new Range(whole, 0, whole.size() - 1);
    }
    int span = address.lastIndexOf("..");
    int dot = address.lastIndexOf('.', span < 0 ? address.length() : span - 1);
    String name = dot < 0 ? address : address.substring(0, dot);
    NeuronGroup group = groups.get(name);
    if (group == null) {
      throw place.fault(Words.unknown("group", name, groups.keySet()));
    }
    Range range = group.range(place, address.substring(dot + 1));
    if (range.last() >= group.size()) {
      throw place.fault(
          "'%s' lies outside group '%s', which has %s"
              .formatted(address, name, Words.count(group.size(), "neuron")));
    }
    return range;
  }
}
