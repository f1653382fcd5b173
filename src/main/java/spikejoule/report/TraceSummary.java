package spikejoule.report;

import static spikejoule.report.ReadableNumbers.count;
import static spikejoule.report.ReadableNumbers.percent;
import static spikejoule.report.ReadableNumbers.si;

import spikejoule.support.Words;
import spikejoule.trace.RecordingTools;

/** Formats a recording's size, length and event rate for the terminal. */
public final class TraceSummary {
  private TraceSummary() {}

  public static String of(RecordingTools.Info info) {
    TerminalTable table = new TerminalTable("ll").row("format", info.format());
    if (info.recordings() != 1) {
      table.row("recordings", count(info.recordings()));
    }
    table.row("sensor", info.width() + "x" + info.height());
    double events = (double) info.events();
    table.row("events", count(events) + ", " + percent((double) info.on(), events) + " ON");
    if (info.durationS() > 0) {
      table.row(
          "time",
          si(info.durationS(), "s")
              + (info.recordings() == 1
                  ? ", from " + info.firstTUs() + " to " + info.lastTUs() + " us"
                  : " in all"));
      table.row(
          "rate", si(info.events() / info.durationS(), " events a second").replace("  ", " "));
    }
    if (info.stepsBack() > 0) {
      table.row(
          "order",
          "time steps back " + Words.count(info.stepsBack(), "time") + "; a run sorts the events");
    }
    return table.paragraph("assumed", String.join("; ", info.assumptions())).toString();
  }
}
