package spikejoule.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;

/**
 * The text of {@code --help} and of each {@code COMMAND --help}, which the build writes into the
 * jar. picocli takes longer to lay it out than the JVM takes to start.
 */
public final class HelpPages {
  private static final String FOLDER = "spikejoule/help/";

  private HelpPages() {}

  /** Writes the pages under the folder of classes that is its argument. */
  public static void main(String[] args) throws IOException {
    Path classes = Path.of(args[0]);
    Files.createDirectories(classes.resolve(FOLDER));
    CommandLine root = Commands.whole();
    List<CommandLine> commands = new ArrayList<>(root.getSubcommands().values());
    commands.add(root);
    for (CommandLine command : commands) {
      for (Ansi colour : List.of(Ansi.ON, Ansi.OFF)) {
        Files.writeString(
            classes.resolve(name(command.getCommandSpec().qualifiedName("-"), colour.enabled())),
            command.getUsageMessage(colour).replace(System.lineSeparator(), "\n"));
      }
    }
  }

  /** Null unless these arguments ask for a page and nothing else. */
  static @Nullable String find(List<String> args) {
    int last = args.size() - 1;
    if (last < 0 || last > 1 || !List.of("-h", "--help").contains(args.get(last))) {
      return null;
    }
    String name = name(last == 0 ? "spikejoule" : "spikejoule-" + args.get(0), Ansi.AUTO.enabled());
    try (InputStream page = HelpPages.class.getResourceAsStream("/" + name)) {
      return page == null
          ? null
          : new String(page.readAllBytes(), UTF_8).replace("\n", System.lineSeparator());
    } catch (IOException e) {
      return null;
    }
  }

  private static String name(String command, boolean coloured) {
    return FOLDER + command + (coloured ? ".ansi" : ".txt");
  }
}
