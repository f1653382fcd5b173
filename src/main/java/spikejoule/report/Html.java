package spikejoule.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import spikejoule.study.papers.Findings;

/** Writes a page that needs no network: it embeds its data, its scripts and Apache ECharts. */
public final class Html {
  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final String RESOURCES = "/spikejoule/report/";

  private Html() {}

  public static void write(RunPage page, Writer out) throws IOException {
    write(page, "run.js", out);
  }

  public static void write(SweepPage page, Writer out) throws IOException {
    write(page, "study.js", out);
  }

  public static void write(Findings findings, Writer out) throws IOException {
    write(findings, "findings.js", out);
  }

  private static void write(Record page, String script, Writer out) throws IOException {
    StringWriter data = new StringWriter();
    Json.writeCompactly(page, data);
    out.write(resource(RESOURCES + "page.html"));
    // Without a "<", nothing in the data can end its element.
    out.write(
        "<script type=\"application/json\" id=\"data\">"
            + data.toString().replace("<", "\\u003c")
            + "</script>\n");
    String shares = String.join("\", \"", FindingsTable.SHARES);
    out.write("<script>const SHARES = [\"" + shares + "\"];</script>\n");
    for (String name : List.of(CHARTS, RESOURCES + "page.js", RESOURCES + script)) {
      out.write("<script>\n" + resource(name) + "</script>\n");
    }
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Html.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
