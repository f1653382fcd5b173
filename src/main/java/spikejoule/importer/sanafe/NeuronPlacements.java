package spikejoule.importer.sanafe;

import static java.util.Objects.requireNonNull;
import static spikejoule.chip.HardwareUnits.ACCUMULATOR;
import static spikejoule.chip.HardwareUnits.CURRENT;
import static spikejoule.chip.HardwareUnits.DELAY_ACCUMULATOR;
import static spikejoule.chip.HardwareUnits.INPUT;
import static spikejoule.chip.HardwareUnits.LIF;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.HardwareUnits;
import spikejoule.chip.HardwareUnits.Unit;
import spikejoule.chip.Mesh;
import spikejoule.chip.SanaFeAttributes;
import spikejoule.cost.PriceKeys;
import spikejoule.io.ReadKeys;
import spikejoule.io.Yaml;
import spikejoule.support.Words;

/** The core and the hardware units that a SANA-FE file gives each neuron. */
final class NeuronPlacements {
  /** The core of a neuron in a file with no mappings. */
  static final int UNPLACED = -1;

  /** One neuron's place. */
  record Placement(
      NeuronGroup group, int neuron, int core, Unit soma, Unit dendrite, Unit synapse) {
    PriceKeys units() {
      return new PriceKeys(soma.price(), dendrite.price(), synapse.price());
    }
  }

  /** A chip's units of one kind, and the models of those that can be simulated. */
  private final class UnitKind {
    private final String kind;
    private final String attribute;
    private final Map<String, Unit> units;
    private final List<String> supported;

    UnitKind(String kind, Map<String, Unit> units, String... supported) {
      this.kind = kind;
      this.attribute = kind + "_hw_name";
      this.units = units;
      this.supported = List.of(supported);
    }

    /** A neuron's unit may be named in its mapping, or else in its own attributes. */
    @Nullable Yaml named(SanaFeAttributes mapping, SanaFeAttributes own) {
      Yaml stated = own.find(attribute).orElse(null);
      return mapping.find(kind).orElse(stated);
    }

    String name(@Nullable Yaml named) {
      return named == null ? units.keySet().iterator().next() : named.text();
    }

    Unit unit(Yaml place, @Nullable Yaml named) {
      String name = name(named);
      Yaml where = named == null ? place : named;
      Unit unit = units.get(name);
      if (unit == null) {
        List<String> known =
            units.keySet().stream()
                .map(n -> n.replaceFirst("\\[\\d+]$", "[k]"))
                .distinct()
                .toList();
        throw where.fault("on " + chipName() + ", " + Words.unknown(kind + " unit", name, known));
      } else if (!supported.contains(unit.model())) {
        throw new UnsupportedUnitException(
            "%s: %s unit '%s' has the model '%s', which spikejoule lacks; it has %s. Line %s of the network uses that unit"
                .formatted(
                    chip.hardwareUnits().file(),
                    kind,
                    name,
                    unit.model(),
                    String.join(" and ", supported),
                    where.line()));
      }
      return unit;
    }
  }

  private static final Pattern CORE = Pattern.compile("(\\d{1,7})\\.(\\d{1,7})");

  private final Chip chip;
  private final UnitKind somas;
  private final UnitKind dendrites;
  private final UnitKind synapses;
  private final Map<NeuronGroup, Placement[]> byGroup = new LinkedHashMap<>();
  private final List<Placement> inOrder = new ArrayList<>();

  /** The first neuron on each input unit of each core. */
  private final Map<List<Object>, String> onInputUnit = new HashMap<>();

  private final List<String> sharingInputUnits = new ArrayList<>();

  NeuronPlacements(List<Yaml> mappings, Map<String, NeuronGroup> groups, Chip chip, ReadKeys keys) {
    this.chip = chip;
    HardwareUnits units = chip.hardwareUnits();
    somas = new UnitKind("soma", units.somas(), LIF, INPUT);
    dendrites = new UnitKind("dendrite", units.dendrites(), ACCUMULATOR, DELAY_ACCUMULATOR);
    synapses = new UnitKind("synapse", units.synapses(), CURRENT);
    groups.values().forEach(group -> byGroup.put(group, new Placement[group.size()]));
    Map<String, Integer> cores = new HashMap<>();
    for (Yaml item : mappings) {
      for (Yaml.Entry entry : keys.entries(item)) {
        SanaFeAttributes own = SanaFeAttributes.of(entry.value(), keys);
        NeuronGroup.Range range = NeuronGroup.address(entry.name(), entry.key(), groups);
        Yaml address = own.get("core");
        assign(entry.name(), range, cores.computeIfAbsent(address.text(), a -> core(address)), own);
      }
    }
    byGroup.forEach(
        (group, placed) -> {
          if (mappings.isEmpty()) {
            NeuronGroup.Range all = new NeuronGroup.Range(group, 0, group.size() - 1);
            assign(group.entry, all, UNPLACED, SanaFeAttributes.under(group.entry, keys));
          }
          int missing = Arrays.asList(placed).indexOf(null);
          if (missing >= 0) {
            throw group.entry.fault(
                "neuron " + group.name + "." + missing + " is not mapped to a core");
          }
        });
  }

  /** In the order of the file's mappings, which is the order in which a core visits them. */
  List<Placement> inOrder() {
    return inOrder;
  }

  /** A warning if input neurons share a unit. */
  List<String> sharedInputs() {
    return sharingInputUnits.stream()
        .limit(1)
        .map(
            first ->
                first
                    + (sharingInputUnits.size() > 1
                        ? ", and "
                            + Words.count(sharingInputUnits.size() - 1, "other")
                            + " share one too"
                        : "")
                    + "; each keeps its own spikes here, but SANA-FE holds one spike train for a"
                    + " unit, so its figures differ")
        .toList();
  }

  /** How messages name the chip. An architecture file may be the one at fault. */
  private String chipName() {
    String file = chip.hardwareUnits().file();
    return file == null ? chip.name() : chip.name() + " (" + file + ")";
  }

  Placement get(NeuronGroup group, int neuron) {
    return requireNonNull(byGroup.get(group))[neuron];
  }

  private int core(Yaml address) {
    Matcher parts = CORE.matcher(address.text());
    Mesh mesh = chip.mesh();
    if (!parts.matches()
        || Integer.parseInt(parts.group(1)) >= mesh.tiles()
        || Integer.parseInt(parts.group(2)) >= mesh.coresPerTile()) {
      throw address.fault(
          "core '%s' is not on %s, whose cores are 0.0 to %s"
              .formatted(address.text(), chipName(), mesh.address(mesh.cores() - 1)));
    }
    return Integer.parseInt(parts.group(1)) * mesh.coresPerTile()
        + Integer.parseInt(parts.group(2));
  }

  private void assign(Yaml place, NeuronGroup.Range range, int core, SanaFeAttributes mapping) {
    NeuronGroup group = range.group();
    Placement[] placed = requireNonNull(byGroup.get(group));
    for (int i = range.first(); i <= range.last(); i++) {
      if (placed[i] != null) {
        throw place.fault("neuron " + group.name + "." + i + " is mapped twice");
      }
      SanaFeAttributes own = group.neurons[i];
      Yaml somaName = somas.named(mapping, own);
      Unit soma = somas.unit(place, somaName);
      Unit dendrite = dendrites.unit(place, dendrites.named(mapping, own));
      Unit synapse = synapses.unit(place, synapses.named(mapping, own));
      placed[i] = new Placement(group, i, core, soma, dendrite, synapse);
      inOrder.add(placed[i]);
      if (soma.model().equals(INPUT) && core != UNPLACED) {
        noteInput(group.name + "." + i, core, somas.name(somaName));
      }
    }
  }

  private void noteInput(String neuron, int core, String unit) {
    String earlier = onInputUnit.putIfAbsent(List.of(core, unit), neuron);
    if (earlier != null) {
      sharingInputUnits.add(
          "neurons %s and %s share the input unit '%s' of core %s"
              .formatted(earlier, neuron, unit, chip.mesh().address(core)));
    }
  }
}
