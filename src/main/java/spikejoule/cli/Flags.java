package spikejoule.cli;

import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Marks a group of options that the commands do not read themselves. They pass them on as words, so
 * that the command line and the APIs check them in one place.
 */
interface Flags {
  /** The options of all such groups in a command that were given, with underscores for hyphens. */
  static Map<String, String> words(CommandSpec command) {
    Map<String, String> words = new HashMap<>();
    for (CommandSpec mixin : command.mixins().values()) {
      words.putAll(words(mixin));
      for (CommandLine.Model.OptionSpec option : mixin.options()) {
        Object value = option.getValue();
        if (value != null && mixin.userObject() instanceof Flags) {
          words.put(option.longestName().substring(2).replace('-', '_'), value.toString());
        }
      }
    }
    return words;
  }
}
