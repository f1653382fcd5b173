package spikejoule.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Lists a command's options under a heading for each group, if it has many. */
final class OptionHelp {
  private static final int MANY = 20;
  private static final String OTHERS = "Output and other options";
  private static final Map<Class<?>, String> HEADINGS =
      Map.of(
          ChipFlags.class, "The chip and the run",
          ModelFlags.class, "Rules that model files cannot state",
          TuningFlags.class, "Changing the network",
          MappingFlags.class, "Mapping",
          SampleFlags.class, "Samples",
          BinFlags.class, "Binning events",
          RecordingFlags.class, "Reading and fitting recordings",
          ReplayFlags.class, "Continuous replay",
          ClusterFlags.class, "Cluster");

  private OptionHelp() {}

  static String render(CommandLine.Help help) {
    List<CommandLine.Model.OptionSpec> rest = new ArrayList<>(help.commandSpec().options());
    if (rest.size() < MANY) {
      return help.optionList();
    }
    StringBuilder text = new StringBuilder();
    groups(help.commandSpec())
        .forEach(
            group -> {
              text.append(
                  section(
                      help,
                      requireNonNull(HEADINGS.get(group.userObject().getClass())),
                      group.options()));
              rest.removeAll(group.options());
            });
    return text + section(help, OTHERS, rest);
  }

  private static Stream<CommandSpec> groups(CommandSpec command) {
    return command.mixins().values().stream()
        .flatMap(
            mixin ->
                HEADINGS.containsKey(mixin.userObject().getClass())
                    ? Stream.of(mixin)
                    : groups(mixin));
  }

  private static String section(
      CommandLine.Help help, String heading, List<CommandLine.Model.OptionSpec> options) {
    return help.createHeading("%n" + heading + ":%n") + help.optionListExcludingGroups(options);
  }
}
