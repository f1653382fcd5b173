package spikejoule.cli;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import spikejoule.option.OptionTexts;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.support.BadInputException;
import spikejoule.support.Threads;

/**
 * Loads the options and starts the actors for a process's first run, on another thread, while
 * picocli is still loading. A wrong guess at the arguments costs time and nothing else.
 */
final class HeadStart {
  private static final AtomicBoolean BEGUN = new AtomicBoolean();

  private HeadStart() {}

  static void begin(List<String> args) {
    boolean runs = !args.isEmpty() && List.of("run", "demo").contains(args.get(0));
    if (runs && !BEGUN.getAndSet(true)) {
      Threads.run("head-start", () -> startEngine(args));
    }
  }

  private static void startEngine(List<String> args) {
    try {
      // Like both commands, this reaches the options' classes through Settings. In another order,
      // the two threads could wait for each other's classes.
      Runner.startEngine(Settings.ALL.parse(threadsAmong(args)));
    } catch (BadInputException e) {
      // The command says what is wrong.
    }
  }

  private static OptionTexts threadsAmong(List<String> args) {
    String line = String.join(" ", args).replace("--threads=", "--threads ");
    List<String> words = List.of(line.split(" "));
    int value = words.lastIndexOf("--threads") + 1;
    return value == 0 || value == words.size()
        ? OptionTexts.NONE
        : OptionTexts.NONE.with("threads", words.get(value));
  }
}
