package spikejoule.report;

import static java.util.Objects.requireNonNull;
import static spikejoule.report.ReadableNumbers.count;
import static spikejoule.report.ReadableNumbers.si;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import spikejoule.mapping.MappingFile;
import spikejoule.support.Words;

/** Formats a mapping for the terminal: how much of its limits each core uses. */
public final class MappingTable {
  private static final int MOST_CORES = 256;
  private static final List<String> ALWAYS_SHOWN =
      List.of("neurons", "input_axons", "output_axons");

  private MappingTable() {}

  public static String of(MappingFile mapping) {
    List<String> shown =
        mapping.cores().get(0).uses().entrySet().stream()
            .filter(
                use ->
                    ALWAYS_SHOWN.contains(use.getKey())
                        || (use.getValue().limit() != null && !use.getKey().equals("delay_steps")))
            .map(Map.Entry::getKey)
            .toList();
    TerminalTable table = new TerminalTable("ll" + "r".repeat(shown.size()) + "l");
    table.row(cells("core", "layers", shown.stream().map(MappingTable::label), "binds"));
    for (MappingFile.Core core :
        mapping.cores().subList(0, Math.min(MOST_CORES, mapping.cores().size()))) {
      table.row(
          cells(
              core.address(),
              String.join(", ", core.layers()),
              shown.stream().map(key -> text(requireNonNull(core.uses().get(key)))),
              label(Objects.requireNonNullElse(core.binds(), ""))));
    }
    String cores = Words.count(mapping.cores().size(), "core");
    return Words.printable(
            cores + " on " + Words.count(mapping.chips(), "chip") + " of " + mapping.chip())
        + (mapping.fits() ? "" : "; HYPOTHETICAL, see the warnings")
        + "\n\n"
        + table
        + (mapping.cores().size() > MOST_CORES ? "  ... --json lists them all\n" : "")
        + estimate(mapping);
  }

  private static List<String> cells(String core, String layers, Stream<String> uses, String binds) {
    return Stream.of(Stream.of(core, layers), uses, Stream.of(binds)).flatMap(s -> s).toList();
  }

  private static String label(String key) {
    return key.replace('_', ' ');
  }

  private static String text(MappingFile.Use use) {
    return count((double) use.used())
        + (use.limit() == null ? "" : String.format(Locale.ROOT, " %3.0f %%", 100 * use.share()));
  }

  private static String estimate(MappingFile mapping) {
    MappingFile.Estimate estimate = mapping.estimate();
    if (estimate == null) {
      return "";
    }
    return "\nEstimated on "
        + Words.count(estimate.samples(), "profiled sample")
        + "\n"
        + new TerminalTable("lrr")
            .row("", "before", "for " + estimate.objective())
            .row("cores", count(estimate.coresBefore()), count(mapping.cores().size()))
            .row("energy", si(estimate.energyBeforeJ(), "J"), si(estimate.energyJ(), "J"))
            .row("latency", si(estimate.latencyBeforeS(), "s"), si(estimate.latencyS(), "s"));
  }
}
