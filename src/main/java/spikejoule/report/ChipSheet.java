package spikejoule.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.CoreLimits;
import spikejoule.chip.Datasheet;
import spikejoule.chip.Price;
import spikejoule.chip.Prices;
import spikejoule.chip.UpdateMode;
import spikejoule.neuron.Leak;
import spikejoule.support.Words;

/** A chip as {@code spikejoule chips} shows it. A limit that its file does not set is null. */
public record ChipSheet(
    String name,
    String summary,
    @Nullable Long cores,
    @Nullable Long neuronsPerCore,
    List<String> modes,
    String energy,
    boolean timed,
    String trust,
    List<String> unpriced,
    Map<String, Double> energyJ,
    List<Datasheet.Figure> figures) {

  public static ChipSheet of(Chip chip) {
    long neurons = chip.limits().neurons();
    return new ChipSheet(
        chip.name(),
        chip.sheet().summary(),
        chip.mesh().bounded() ? Long.valueOf(chip.mesh().cores()) : null,
        neurons == CoreLimits.UNLIMITED ? null : neurons,
        Stream.of(UpdateMode.values()).filter(chip.capabilities()::has).map(Words::of).toList(),
        Words.of(chip.prices().basis()),
        chip.prices().stepTiming().known(),
        chip.sheet().trust(),
        chip.sheet().unpriced(),
        energies(chip.prices()),
        chip.sheet().figures());
  }

  /** The energy in joules of each basic event in clock mode. */
  private static Map<String, Double> energies(Prices prices) {
    Prices.Soma soma = prices.soma(Prices.NEURON, Leak.NONE, false, UpdateMode.CLOCK);
    Map<String, Double> energies = new LinkedHashMap<>();
    energies.put(Price.NEURON_VISIT.key(), soma.visit().joules());
    energies.put(Price.NEURON_UPDATE.key(), soma.update().joules());
    energies.put(Price.SPIKE.key(), soma.spike().joules());
    energies.put("message", prices.messageOut().plus(prices.messageIn()).joules());
    for (String kind : Prices.SYNAPSE_KINDS) {
      energies.put("synapse_" + kind, prices.synapse(kind, Prices.NEURON, false, false).joules());
    }
    return energies;
  }

  public static String list(List<ChipSheet> chips) {
    TerminalTable table = new TerminalTable("lllll").row("name", "modes", "energy", "time", "");
    for (ChipSheet chip : chips) {
      String energy =
          chip.energy.equals("events")
              ? "by event"
              : chip.energy.startsWith("all-in") ? "all-in" : chip.energy;
      table.row(
          chip.name,
          chip.modes.size() == UpdateMode.values().length ? "any" : String.join(", ", chip.modes),
          energy,
          chip.timed ? "priced" : "unpriced",
          chip.summary);
    }
    return table + "\n'spikejoule chips NAME' shows a chip's figures and their sources.\n";
  }

  public String text() {
    List<String> sources = figures.stream().map(Datasheet.Figure::source).distinct().toList();
    TerminalTable table = new TerminalTable("llll").row("figure", "grade", "source", "value");
    for (Datasheet.Figure figure : figures) {
      String mark = "[" + (sources.indexOf(figure.source()) + 1) + "]";
      table.row(figure.key(), figure.grade(), mark, figure.value());
    }
    TerminalTable notes = new TerminalTable("ll");
    IntStream.range(0, sources.size())
        .forEach(i -> notes.paragraph("[" + (i + 1) + "]", sources.get(i)));
    notes.paragraph("unpriced", String.join("; ", unpriced)).paragraph("trust", trust);
    return Words.printable(name + (summary.isEmpty() ? "" : ": " + summary))
        + "\n\n"
        + table
        + "\n"
        + notes;
  }
}
