package spikejoule.cli;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import spikejoule.chip.Chips;
import spikejoule.study.Sweep;

@Command(
    name = "compare",
    description = {
      "Show one model on several chips or in several modes, side by side.",
      "--chip and --mode take lists. With neither, it takes every preset; with one chip, clock and"
          + " input mode. Where both of those run, it finds the input rate at which they cost the"
          + " same."
    })
final class CompareCommand implements Callable<Integer> {
  @Mixin RunArguments arguments;
  @Mixin ClusterFlags cluster;
  @Mixin SweepOutputs outputs;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    Map<String, String> words = Flags.words(command);
    if (!words.getOrDefault("mode", "").contains(",")
        && !arguments.model.toString().contains(",")) {
      words.putIfAbsent("chip", String.join(",", Chips.PRESETS));
    }
    if (!words.getOrDefault("chip", "").contains(",")) {
      words.putIfAbsent("mode", "clock,input");
    }
    Sweep sweep = new Sweep(arguments.model.toString(), arguments.sources(), words);
    outputs.run(command, sweep, sweep::compare);
    return 0;
  }
}
