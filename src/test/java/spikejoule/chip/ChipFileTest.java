package spikejoule.chip;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;

class ChipFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "neuron_visit:, neuron_vist:, did you mean 'neuron_visit'",
    "51.2 pJ, 51.2, with its unit",
    "51.2 pJ, 51.2 ns, with its unit",
    "51.2 pJ, -51.2 pJ, from 0",
    "1024 neurons, 0 neurons, from 1",
    "source: blouw, source: nobody, unknown source 'nobody'",
    "grade: unconfirmed, grade: fine, unknown grade",
    "format: 1, format: 2, needs a newer spikejoule",
    "name: loihi, name: [, not valid YAML"
  })
  void shouldNameTheLineAndCauseOfAFault(String good, String bad, String cause) throws IOException {
    Path chip = Fixtures.chip(folder.resolve("mine.yaml"), good, bad);

    assertThat(Cli.refusal("demo", "--chip", chip))
        .containsPattern("mine.yaml: line \\d+: ")
        .contains(cause);
  }

  @Test
  void shouldNotGuessACodePage() throws IOException {
    Path chip =
        Files.writeString(
            folder.resolve("mine.yaml"), "format: 1\nname: café", StandardCharsets.ISO_8859_1);

    assertThat(Cli.refusal("demo", "--chip", chip)).contains("line 2: not UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void shouldReadAFileSavedByAWindowsEditor(String charset) throws IOException {
    String text =
        "\uFEFF" + Files.readString(Path.of("chip-configs/loihi.yaml")).replace("\n", "\r\n");
    Path chip = Files.writeString(folder.resolve("mine.yaml"), text, Charset.forName(charset));

    assertThat(Chips.load(chip.toString())).isEqualTo(Chips.load("loihi"));
  }
}
