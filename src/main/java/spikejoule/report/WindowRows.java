package spikejoule.report;

import static spikejoule.report.ReadableNumbers.count;
import static spikejoule.report.ReadableNumbers.percent;
import static spikejoule.report.ReadableNumbers.si;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import spikejoule.Result;
import spikejoule.support.Words;

/** Formats a replay's windows as CSV columns, as progress lines and as a table. */
public final class WindowRows {
  private WindowRows() {}

  public static List<Csv.Column<Result.Window>> columns(int outputs) {
    List<Csv.Column<Result.Window>> columns =
        new ArrayList<>(
            List.of(
                new Csv.Column<>("sample", Result.Window::sample),
                new Csv.Column<>("start_s", Result.Window::startS),
                new Csv.Column<>("end_s", Result.Window::endS),
                new Csv.Column<>("label", Result.Window::label),
                new Csv.Column<>("prediction", Result.Window::prediction),
                new Csv.Column<>("input_spikes", Result.Window::inputSpikes),
                new Csv.Column<>("energy_j", Result.Window::energyJ),
                new Csv.Column<>("power_w", Result.Window::powerW),
                new Csv.Column<>("latency_s", Result.Window::latencyS),
                new Csv.Column<>("backlog_s", Result.Window::backlogS),
                new Csv.Column<>("missed_deadlines", Result.Window::missedDeadlines)));
    IntStream.range(0, outputs)
        .forEach(
            i -> columns.add(new Csv.Column<>("output_" + i, window -> window.output().get(i))));
    return columns;
  }

  public static String line(Result.Window window) {
    return String.format(
        Locale.ROOT,
        "%9.3f s  prediction %-4d %,9d spikes in  %8s  busy %8s  backlog %8s",
        window.endS(),
        window.prediction(),
        window.inputSpikes(),
        si(window.powerW(), "W"),
        si(window.latencyS(), "s"),
        si(window.backlogS(), "s"));
  }

  /** The first few windows, for the summary. */
  static String table(Result.Replay replay) {
    int most = 10;
    TerminalTable table =
        new TerminalTable("rlrrrrr")
            .row("until", "label", "prediction", "input spikes", "power", "latency", "backlog");
    for (Result.Window w : replay.windows().stream().limit(most).toList()) {
      table.row(
          Words.number(w.endS()) + " s",
          Objects.requireNonNullElse(w.label(), ""),
          String.valueOf(w.prediction()),
          count((double) w.inputSpikes()),
          si(w.powerW(), "W"),
          si(w.latencyS(), "s"),
          si(w.backlogS(), "s"));
    }
    Double accuracy = replay.accuracy();
    Double rmse = replay.rmse();
    return "\n"
        + Words.count(replay.count(), "window")
        + " of "
        + si(replay.windowS(), "s")
        + (accuracy == null ? "" : ", accuracy " + percent(accuracy, 1))
        + (rmse == null ? "" : ", RMSE " + Words.number(rmse))
        + "\n"
        + table
        + (replay.count() > most ? "  ... --trace-windows FILE saves them all\n" : "");
  }
}
