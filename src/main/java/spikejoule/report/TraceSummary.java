package spikejoule.report;

import spikejoule.support.Words;
import spikejoule.trace.RecordingTools;

/** What a recording holds, for the terminal. */
public final class TraceSummary {
  private TraceSummary() {}

  public static String of(RecordingTools.Info info) {
    TerminalTable table = new TerminalTable("ll").row("format", info.format());
    if (info.recordings() != 1) {
      table.row("recordings", ReadableNumbers.count(info.recordings()));
    }
    table.row("sensor", info.width() + "x" + info.height());
    table.row(
        "events",
        ReadableNumbers.count((double) info.events())
            + ", "
            + ReadableNumbers.percent((double) info.on(), (double) info.events())
            + " ON");
    if (info.durationS() > 0) {
      table.row(
          "time",
          ReadableNumbers.si(info.durationS(), "s")
              + (info.recordings() == 1
                  ? ", from " + info.firstTUs() + " to " + info.lastTUs() + " us"
                  : " in all"));
      table.row(
          "rate",
          ReadableNumbers.si(info.events() / info.durationS(), " events a second")
              .replace("  ", " "));
    }
    if (info.stepsBack() > 0) {
      table.row(
          "order",
          "time steps back " + Words.count(info.stepsBack(), "time") + "; a run sorts the events");
    }
    return table.paragraph("assumed", String.join("; ", info.assumptions())).toString();
  }
}
