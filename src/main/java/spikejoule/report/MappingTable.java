package spikejoule.report;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import spikejoule.mapping.MappingFile;
import spikejoule.support.Words;

/** A mapping for the terminal: each core's use of its limits. */
public final class MappingTable {
  private static final int MOST_CORES = 256;
  private static final List<String> ALWAYS = List.of("neurons", "input_axons", "output_axons");

  private MappingTable() {}

  public static String of(MappingFile layout) {
    List<String> shown =
        layout.cores().get(0).uses().entrySet().stream()
            .filter(
                use ->
                    ALWAYS.contains(use.getKey())
                        || (use.getValue().limit() != null && !use.getKey().equals("delay_steps")))
            .map(Map.Entry::getKey)
            .toList();
    TerminalTable table = new TerminalTable("ll" + "r".repeat(shown.size()) + "l");
    table.row(cells("core", "layers", shown.stream().map(MappingTable::words), "binds"));
    for (MappingFile.Core core :
        layout.cores().subList(0, Math.min(MOST_CORES, layout.cores().size()))) {
      table.row(
          cells(
              core.address(),
              String.join(", ", core.layers()),
              shown.stream().map(key -> text(requireNonNull(core.uses().get(key)))),
              words(Objects.requireNonNullElse(core.binds(), ""))));
    }
    return Words.printable(
            Words.count(layout.cores().size(), "core")
                + " on "
                + Words.count(layout.chips(), "chip")
                + " of "
                + layout.chip())
        + (layout.fits() ? "" : "; HYPOTHETICAL, see the warnings")
        + "\n\n"
        + table
        + (layout.cores().size() > MOST_CORES ? "  ... --json lists them all\n" : "")
        + estimate(layout);
  }

  private static String[] cells(String core, String layers, Stream<String> uses, String binds) {
    return Stream.of(Stream.of(core, layers), uses, Stream.of(binds))
        .flatMap(part -> part)
        .toArray(String[]::new);
  }

  private static String words(String key) {
    return key.replace('_', ' ');
  }

  private static String text(MappingFile.Use use) {
    return ReadableNumbers.count((double) use.used())
        + (use.limit() == null ? "" : String.format(Locale.ROOT, " %3.0f %%", 100 * use.share()));
  }

  private static String estimate(MappingFile layout) {
    MappingFile.Estimate estimate = layout.estimate();
    if (estimate == null) {
      return "";
    }
    return "\nEstimated on "
        + Words.count(estimate.samples(), "profiled sample")
        + "\n"
        + new TerminalTable("lrr")
            .row("", "before", "for " + estimate.objective())
            .row(
                "cores",
                ReadableNumbers.count(estimate.coresBefore()),
                ReadableNumbers.count(layout.cores().size()))
            .row(
                "energy",
                ReadableNumbers.si(estimate.energyBeforeJ(), "J"),
                ReadableNumbers.si(estimate.energyJ(), "J"))
            .row(
                "latency",
                ReadableNumbers.si(estimate.latencyBeforeS(), "s"),
                ReadableNumbers.si(estimate.latencyS(), "s"));
  }
}
