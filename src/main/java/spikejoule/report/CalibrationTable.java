package spikejoule.report;

import static spikejoule.report.ReadableNumbers.percent;
import static spikejoule.report.ReadableNumbers.si;

import java.util.Locale;
import spikejoule.study.Calibration;

/** Formats a calibration for the terminal: the fitted costs, then the error on each run. */
public final class CalibrationTable {
  private static final int MOST_RUNS = 20;

  private CalibrationTable() {}

  public static String of(Calibration calibration) {
    TerminalTable costs =
        new TerminalTable("lrrl").row("each of", calibration.base(), "fitted", "");
    for (Calibration.Fitted cost : calibration.costs()) {
      String unit = cost.count().equals("time_s") ? "W" : "J";
      costs.row(
          cost.count(),
          si(cost.before(), unit),
          si(cost.after(), unit),
          cost.identified()
              ? "+- " + si(cost.standardError(), unit)
              : String.format(
                  Locale.ROOT, "not identified: the old price x %.3f", calibration.factor()));
    }
    TerminalTable runs =
        new TerminalTable("lrrrr").row("run", "measured", "fitted", "held out", "error");
    for (var run : calibration.runs().stream().limit(MOST_RUNS).toList()) {
      runs.row(
          run.name(),
          si(run.measuredJ(), "J"),
          si(run.fittedJ(), "J"),
          si(run.heldOutJ(), "J"),
          percent(run.heldOutJ() - run.measuredJ(), run.measuredJ()));
    }
    return costs
        + "\n"
        + runs
        + (calibration.runs().size() > MOST_RUNS ? "  ... --json lists them all\n" : "")
        + "\nMean error with each run left out of the fit: "
        + percent(calibration.heldOutError(), 1)
        + (Double.isNaN(calibration.baseError())
            ? ""
            : " (before the fit: " + percent(calibration.baseError(), 1) + ")")
        + "\n";
  }
}
