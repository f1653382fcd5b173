package spikejoule.report;

import static spikejoule.report.ReadableNumbers.count;
import static spikejoule.report.ReadableNumbers.percent;
import static spikejoule.report.ReadableNumbers.si;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.study.BreakEven;
import spikejoule.study.SweepPoint;
import spikejoule.study.SweepResult;

/** Writes a sweep or a comparison as a table for the terminal, or as CSV. */
public final class SweepTable {
  private SweepTable() {}

  public static List<Csv.Column<SweepPoint>> columns(List<String> axes) {
    Stream<Csv.Column<SweepPoint>> varied =
        axes.stream()
            .filter(axis -> !axis.equals("mode") && !axis.equals("steps"))
            .map(axis -> new Csv.Column<>(axis, point -> point.options().get(axis)));
    Stream<Csv.Column<SweepPoint>> figures =
        Stream.of(
            new Csv.Column<>("mode", point -> point.options().get("mode", point.mode())),
            new Csv.Column<>("fits", SweepPoint::fits),
            new Csv.Column<>("cores", SweepPoint::cores),
            new Csv.Column<>("accuracy", SweepPoint::accuracy),
            new Csv.Column<>("steps", SweepPoint::steps),
            new Csv.Column<>("input_spikes", SweepPoint::inputSpikes),
            new Csv.Column<>("spikes", SweepPoint::spikes),
            new Csv.Column<>("synaptic_ops", SweepPoint::synapticOps),
            new Csv.Column<>("neuron_visits", SweepPoint::neuronVisits),
            new Csv.Column<>("multiplications", SweepPoint::multiplications),
            new Csv.Column<>("additions", SweepPoint::additions),
            new Csv.Column<>("comparisons", SweepPoint::comparisons),
            new Csv.Column<>("energy_j", SweepPoint::energyJ),
            new Csv.Column<>("dynamic_j", SweepPoint::dynamicJ),
            new Csv.Column<>("neuron_j", SweepPoint::neuronJ),
            new Csv.Column<>("latency_s", SweepPoint::latencyS),
            new Csv.Column<>("energy_delay_js", SweepPoint::energyDelayJs),
            new Csv.Column<>("score", SweepPoint::score),
            new Csv.Column<>("pareto", SweepPoint::pareto),
            new Csv.Column<>("problem", SweepPoint::problem));
    return Stream.concat(varied, figures).toList();
  }

  public static String of(SweepResult study) {
    List<String> axes = study.axes().stream().filter(axis -> !axis.equals("mode")).toList();
    Map<String, Function<SweepPoint, String>> figures = new LinkedHashMap<>();
    if (any(study, SweepPoint::accuracy)) {
      figures.put("accuracy", point -> percent(point.accuracy(), 1));
    }
    figures.put("spikes", point -> count(point.spikes()));
    figures.put("synaptic ops", point -> count(point.synapticOps()));
    figures.put("visits", point -> count(point.neuronVisits()));
    figures.put("energy", point -> si(point.energyJ(), "J"));
    if (any(study, SweepPoint::latencyS)) {
      figures.put("latency", point -> si(point.latencyS(), "s"));
      figures.put(
          "energy x delay",
          point -> Double.isNaN(point.energyDelayJs()) ? "" : si(point.energyDelayJs(), "Js"));
    }
    if (any(study, SweepPoint::score)) {
      figures.put(
          "score",
          point ->
              Double.isNaN(point.score()) ? "" : String.format(Locale.ROOT, "%.2f", point.score()));
    }
    TerminalTable table =
        new TerminalTable("l".repeat(axes.size() + 1) + "r".repeat(figures.size()) + "l");
    table.row(
        cells(
            axes.stream().map(axis -> axis.replace('_', '-')),
            "mode",
            figures.keySet().stream(),
            ""));
    List<String> problems =
        study.points().stream()
            .map(SweepTable::reason)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    for (SweepPoint point : study.points()) {
      boolean ran = point.problem() == null;
      table.row(
          cells(
              axes.stream().map(axis -> shortened(point.options().get(axis, "-"))),
              point.options().get("mode", point.mode()),
              figures.values().stream().map(figure -> ran ? figure.apply(point) : ""),
              (point.pareto() ? "* " : "  ")
                  + (point.fits()
                      ? ""
                      : (ran ? "hypothetical [" : "not run [")
                          + (problems.indexOf(reason(point)) + 1)
                          + "]")));
    }
    return "Per inference\n" + table + "\n" + notes(study, problems);
  }

  /** Why a point did not run, or is hypothetical. */
  static @Nullable String reason(SweepPoint point) {
    List<String> limits = point.limits();
    return limits.isEmpty()
        ? point.problem()
        : limits.get(0) + (limits.size() > 1 ? "; and " + (limits.size() - 1) + " more" : "");
  }

  private static String shortened(String value) {
    return value.replaceFirst(".*[/\\\\](?=[^/\\\\]+[/\\\\])", "");
  }

  private static String[] cells(
      Stream<String> axes, String mode, Stream<String> figures, String mark) {
    return Stream.of(axes, Stream.of(mode), figures, Stream.of(mark))
        .flatMap(part -> part)
        .toArray(String[]::new);
  }

  private static boolean any(SweepResult study, ToDoubleFunction<SweepPoint> figure) {
    return !study.points().stream().mapToDouble(figure).allMatch(Double::isNaN);
  }

  private static TerminalTable notes(SweepResult study, List<String> problems) {
    TerminalTable notes =
        new TerminalTable("ll")
            .paragraph(
                "*",
                "on the Pareto front: no other point is as good in accuracy, energy and latency,"
                    + " and better in one");
    IntStream.range(0, problems.size())
        .forEach(i -> notes.paragraph("[" + (i + 1) + "]", problems.get(i)));
    if (any(study, SweepPoint::score)) {
      notes.paragraph(
          "score", "throughput x process x accuracy / (power x area), as Liu et al. define it");
    }
    study.breakEven().forEach(found -> notes.paragraph("break-even", text(found)));
    notes.paragraph("assumed", String.join("; ", common(study, SweepPoint::assumptions)));
    notes.paragraph("unpriced", String.join("; ", common(study, SweepPoint::unpriced)));
    return notes.paragraph("trust", trust(study));
  }

  static String trust(SweepResult study) {
    List<String> trust = common(study, point -> List.of(point.trust()));
    return trust.isEmpty()
        ? "each chip leaves out other costs and has other evidence: see 'spikejoule chips NAME'"
        : trust.get(0);
  }

  /** The lines that every point that ran has in common. */
  static List<String> common(SweepResult study, Function<SweepPoint, List<String>> part) {
    List<SweepPoint> ran =
        study.points().stream().filter(point -> point.problem() == null).toList();
    return part.apply(ran.get(0)).stream()
        .filter(line -> ran.stream().allMatch(point -> part.apply(point).contains(line)))
        .toList();
  }

  static String text(BreakEven found) {
    String setting =
        found.options().byKey().isEmpty()
            ? ""
            : String.join(", ", found.options().byKey().values()) + ": ";
    if (found.note() != null) {
      return setting + "none; " + found.note();
    }
    return setting
        + "input-driven is cheaper below "
        + count(found.inputSpikesPerStep())
        + " input spikes a step"
        + (Double.isNaN(found.inputSpikesPerS())
            ? ""
            : " (" + count(found.inputSpikesPerS()) + " a second)")
        + String.format(
            Locale.ROOT, ", %.3g times this input's rate, where it visits ", found.speed())
        + percent(found.visitedShare(), 1)
        + " of the neurons";
  }
}
