package spikejoule.report;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import spikejoule.mapping.Layout;
import spikejoule.support.Words;

/** A mapping for the terminal: each core's use of its limits. */
public final class LayoutTable {
  private static final int MOST_CORES = 256;
  private static final List<String> ALWAYS = List.of("neurons", "input_axons", "output_axons");

  private LayoutTable() {}

  public static String of(Layout layout) {
    List<String> shown =
        layout.cores().get(0).uses().entrySet().stream()
            .filter(
                use ->
                    ALWAYS.contains(use.getKey())
                        || (use.getValue().limit() != null && !use.getKey().equals("delay_steps")))
            .map(Map.Entry::getKey)
            .toList();
    Table table = new Table("ll" + "r".repeat(shown.size()) + "l");
    table.row(cells("core", "layers", shown.stream().map(LayoutTable::words), "binds"));
    for (Layout.Core core :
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

  private static String text(Layout.Use use) {
    return Figures.count((double) use.used())
        + (use.limit() == null ? "" : String.format(Locale.ROOT, " %3.0f %%", 100 * use.share()));
  }

  private static String estimate(Layout layout) {
    Layout.Estimate estimate = layout.estimate();
    if (estimate == null) {
      return "";
    }
    return "\nEstimated on "
        + Words.count(estimate.samples(), "profiled sample")
        + "\n"
        + new Table("lrr")
            .row("", "before", "for " + estimate.objective())
            .row(
                "cores",
                Figures.count(estimate.coresBefore()),
                Figures.count(layout.cores().size()))
            .row(
                "energy",
                Figures.si(estimate.energyBeforeJ(), "J"),
                Figures.si(estimate.energyJ(), "J"))
            .row(
                "latency",
                Figures.si(estimate.latencyBeforeS(), "s"),
                Figures.si(estimate.latencyS(), "s"));
  }
}
