package spikejoule.report;

import spikejoule.support.Words;
import spikejoule.trace.Traces;

/** What a recording holds, for the terminal. */
public final class TraceSummary {
  private TraceSummary() {}

  public static String of(Traces.Info info) {
    Table table = new Table("ll").row("format", info.format());
    if (info.recordings() != 1) {
      table.row("recordings", Figures.count(info.recordings()));
    }
    table.row("sensor", info.width() + "x" + info.height());
    table.row(
        "events",
        Figures.count((double) info.events())
            + ", "
            + Figures.percent((double) info.on(), (double) info.events())
            + " ON");
    if (info.durationS() > 0) {
      table.row(
          "time",
          Figures.si(info.durationS(), "s")
              + (info.recordings() == 1
                  ? ", from " + info.firstTUs() + " to " + info.lastTUs() + " us"
                  : " in all"));
      table.row(
          "rate",
          Figures.si(info.events() / info.durationS(), " events a second").replace("  ", " "));
    }
    if (info.stepsBack() > 0) {
      table.row(
          "order",
          "time steps back " + Words.count(info.stepsBack(), "time") + "; a run sorts the events");
    }
    return table.paragraph("assumed", String.join("; ", info.assumptions())).toString();
  }
}
