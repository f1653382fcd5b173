package spikejoule.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import spikejoule.run.Runner;
import spikejoule.support.Words;

/** A progress bar on standard error, which appears only once a run has proved to be long. */
final class ProgressDisplay implements Runner.Progress, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(2);
  private static final int WIDTH = 78;

  private final PrintWriter err;

  /** A terminal gets one line redrawn; a log gets a new line now and then. */
  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal does not exist in Java 17.
  private final boolean terminal = System.console() != null;

  private final AtomicReference<String> drawn = new AtomicReference<>("");
  private long startNanos;
  private @Nullable ProgressBar bar;

  ProgressDisplay(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void update(long done, long total, String unit) {
    if (done == 0) {
      close(); // Chip precision makes a second pass.
      startNanos = System.nanoTime();
    }
    Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
    if (bar == null && elapsed.compareTo(PATIENCE) > 0 && done < total) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(unit)
              .setInitialMax(total)
              .startsFrom(done, elapsed)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(terminal ? 200 : 10_000)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  @Override
  public synchronized void note(String text) {
    err.println((terminal && bar != null ? "\n" : "") + Words.printable(text));
    err.flush();
  }

  /** Shows notes, but no bar. */
  Runner.Progress notesAlone() {
    return new Runner.Progress() {
      @Override
      public void update(long done, long total, String unit) {}

      @Override
      public void note(String text) {
        ProgressDisplay.this.note(text);
      }
    };
  }

  /** Shows a line of a live replay in the bar's place. */
  void show(String line) {
    draw(line);
  }

  private void draw(String line) {
    if (!line.equals(drawn.getAndSet(line))) {
      err.print(terminal ? "\r" + line : line + "\n");
    }
    err.flush();
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
    String last = requireNonNull(drawn.get());
    if (terminal && !last.isBlank()) {
      draw(" ".repeat(last.length()) + "\r");
    }
  }
}
