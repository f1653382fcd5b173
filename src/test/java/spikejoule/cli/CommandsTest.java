package spikejoule.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Command;
import spikejoule.testing.Cli;

class CommandsTest {
  static Stream<String> calls() {
    return Stream.concat(
        Stream.of(
            "",
            "-h",
            "--help",
            "-V",
            "--version",
            "--help run",
            "rnu",
            "run",
            "run demo --stpes 3"),
        Commands.whole().getSubcommands().keySet().stream().map(name -> name + " --help"));
  }

  @ParameterizedTest
  @MethodSource("calls")
  void shouldAnswerAsTheWholeModelDoes(String call) {
    String[] args = call.isEmpty() ? new String[0] : call.split(" ");
    List<StringWriter> text = Stream.generate(StringWriter::new).limit(4).toList();
    List<PrintWriter> to = text.stream().map(PrintWriter::new).toList();

    assertThat(Main.run(to.get(0), to.get(1), args))
        .isEqualTo(Main.execute(Commands.whole(), to.get(2), to.get(3), args));
    assertThat(text.get(0)).hasToString(text.get(2).toString());
    assertThat(text.get(1)).hasToString(text.get(3).toString());
  }

  @Test
  void shouldWriteEachPageOfHelpAsItsCommandPrintsIt(@TempDir Path classes) throws IOException {
    HelpPages.main(new String[] {classes.toString()});

    Path pages = classes.resolve("spikejoule/help");
    assertThat(pages.resolve("spikejoule.txt")).hasContent(Cli.call("--help").out());
    for (String name : Commands.whole().getSubcommands().keySet()) {
      assertThat(pages.resolve("spikejoule-" + name + ".txt"))
          .hasContent(Cli.call(name, "-h").out());
    }
    assertThat(pages.resolve("spikejoule-run.ansi")).content().contains("\u001b[1m");
  }

  @Test
  void shouldMakeTheUsualCallsForTheClassArchive(@TempDir Path folder) throws IOException {
    UsualCalls.main(new String[] {folder.toString()});

    assertThat(folder.resolve("result.json")).content().contains("digits.nir");
  }

  @Test
  void shouldListEachCommandByItsDeclaredName() {
    assertThat(Commands.whole().getSubcommands())
        .allSatisfy(
            (name, command) -> {
              Object declared = command.getCommand();
              assertThat(declared.getClass().getAnnotation(Command.class).name()).isEqualTo(name);
            });
  }
}
