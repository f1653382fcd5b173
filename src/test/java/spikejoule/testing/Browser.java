package spikejoule.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A page as headless Chromium shows it. Without Chromium a test is skipped, or in CI fails. */
public final class Browser {
  /** Reads the page, presses each button, and leaves what it found in the title. */
  private static final String PROBE =
      """
      <script>
      const saved = [];
      HTMLAnchorElement.prototype.click = function () { saved.push(this.href.slice(0, 14)); };
      document.querySelectorAll("button").forEach((button) => button.click());
      const charts = {};
      for (const box of document.querySelectorAll("[_echarts_instance_]")) {
        charts[box.id] = echarts.getInstanceByDom(box).getOption().series.map((series) => series.data);
      }
      document.title = encodeURIComponent(JSON.stringify({
        charts, saved, text: document.body.innerText,
        overflow: document.documentElement.scrollWidth - innerWidth,
        markup: document.querySelectorAll("img").length,
        requests: performance.getEntriesByType("resource").map((entry) => entry.name),
      }));
      </script>
      """;

  private Browser() {}

  /** Expects nothing on the console, no request and nothing wider than the window. */
  public static JsonNode open(Path page, int width) throws IOException, InterruptedException {
    Optional<Path> chromium =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    if (chromium.isEmpty() && "true".equals(System.getenv("CI"))) {
      fail("chromium is not installed");
    }
    assumeTrue(chromium.isPresent(), "needs chromium");
    Path probed =
        Files.writeString(page.resolveSibling("probed.html"), Files.readString(page) + PROBE);
    Path dom = page.resolveSibling("dom.html");
    Path log = page.resolveSibling("chromium.log");
    Process process =
        new ProcessBuilder(
                chromium.get().toString(),
                "--headless",
                // Its sandbox cannot start as root or in most containers, and the page is our own.
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--window-size=" + width + ",900",
                "--dump-dom",
                probed.toUri().toString())
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroy();
    }
    // A request that the page's own policy blocks shows on the console.
    assertThat(Files.readAllLines(log)).noneMatch(line -> line.contains("CONSOLE"));
    String text = Files.readString(dom);
    JsonNode found =
        new ObjectMapper()
            .readTree(
                URLDecoder.decode(
                    text.substring(text.indexOf("<title>") + 7, text.indexOf("</title>")),
                    StandardCharsets.UTF_8));
    assertThat(found.get("requests")).isEmpty();
    assertThat(found.get("overflow").asInt()).isNotPositive();
    return found;
  }
}
