package spikejoule.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spikejoule.testing.Steps.format;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.support.BadInputException;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Shared;
import spikejoule.testing.Steps;

class SamplesTest {
  /** A sensor 3 wide and 2 high. */
  private static final InputFormat CAMERA = format(List.of(2, 2, 3), "");

  private static final InputFormat PAIR = format(List.of(2), "");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private List<List<String>> read(Object input, InputFormat format) {
    return Steps.read(input, format, warnings);
  }

  private Path recording(int... fields) throws IOException {
    return Fixtures.write(folder.resolve("a.bin"), Fixtures.atis(fields));
  }

  @Test
  void shouldBinFromTheFirstEventAndDropTheLastPartBin() throws IOException {
    Path file = recording(500, 2, 0, 0, 1499, 2, 0, 0, 1500, 0, 1, 1, 3600, 0, 0, 0);

    assertThat(read(file, CAMERA)).containsExactly(List.of("2=2", "9=1", ""));
    assertThat(read(file, format(CAMERA.axes(), "steps=1"))).containsExactly(List.of("2=2"));
    assertThat(read(file, format(CAMERA.axes(), "bin=2ms steps=2")))
        .containsExactly(List.of("2=2 9=1", ""));
    assertThat(warnings).isEmpty();
  }

  @Test
  void shouldAddTheOverflowMarkersTime() throws IOException {
    assertThat(read(recording(0, 2, 1, 0, 0, 0, 240, 0, 0, 0, 0, 0), CAMERA).get(0)).hasSize(8);
  }

  @Test
  void shouldSortAndDropWithAWarning() throws IOException {
    assertThat(read(recording(1200, 1, 0, 0, 0, 2, 1, 0, 5, 9, 9, 0, 2000, 0, 0, 0), CAMERA))
        .containsExactly(List.of("5=1", "1=1"));
    assertThat(warnings.toString()).contains("a.bin: 1 event outside", "steps back 1 time");
  }

  @Test
  void shouldKeepTheWholeEventsOfACutRecording() throws IOException {
    Path file =
        Fixtures.write(
            folder.resolve("a.bin"), Arrays.copyOf(Fixtures.atis(0, 2, 1, 1, 9, 0, 0, 0), 8));

    assertThat(read(file, CAMERA)).containsExactly(List.of("11=1"));
    assertThat(warnings.toString()).contains("cut short: 3 bytes");
  }

  @Test
  void shouldBinEveryRealRecordingAsTonicDoes() throws IOException {
    List<List<String>> samples =
        read(Shared.path("events/nmnist_test100.zip"), format(List.of(2312), ""));
    List<String[]> rows = Shared.csv("events/nmnist_test100.csv");

    assertThat(samples).hasSize(100);
    for (int i = 0; i < samples.size(); i++) {
      assertThat(samples.get(i)).hasSize(Integer.parseInt(rows.get(i + 1)[10]));
      int events =
          Pattern.compile("=(\\d+)")
              .matcher(samples.get(i).toString())
              .results()
              .mapToInt(m -> Integer.parseInt(m.group(1)))
              .sum();
      assertThat(events).isEqualTo(Integer.parseInt(rows.get(i + 1)[11]));
    }
  }

  @Test
  void shouldReadOverflowMarkersAsTonicDoes() {
    InputFormat format = format(List.of(2, 34, 34), "");

    List<List<String>> plain = read(Shared.path("events/nmnist.bin"), format);
    assertThat(plain.get(0)).hasSize(310);
    assertThat(read(Shared.path("events/made/nmnist_overflow.bin"), format)).isEqualTo(plain);
  }

  @ParameterizedTest
  @CsvSource({
    "|b1, 0001, 1=1",
    "|u1, ff00, 0=255",
    "|i1, ff00, 0=-1",
    "<u2, ffff0100, 0=65535 1=1",
    ">i2, fffe0001, 0=-2 1=1",
    "<f2, 003e00c0, 0=1.5 1=-2",
    ">f4, 3fc0000000000000, 0=1.5",
    "<i4, feffffff00000000, 0=-2",
    "<i8, 00000000000000000700000000000000, 1=7"
  })
  void shouldReadEveryNumberType(String type, String hex, String step) throws IOException {
    Path file =
        Fixtures.write(
            folder.resolve("a.npy"),
            Fixtures.npy(type, false, "(1, 2)", HexFormat.of().parseHex(hex)));

    assertThat(read(file, PAIR)).containsExactly(List.of(step));
  }

  @Test
  void shouldReadFortranOrderAndSeveralSamplesFromAnNpz() throws IOException {
    byte[] array = Fixtures.npy("|u1", true, "(3, 1, 2)", new byte[] {1, 2, 3, 4, 5, 6});
    Path file =
        Fixtures.zip(folder.resolve("a.npz"), Map.of("spikes.npy", array, "other.npy", array));

    assertThat(read(file + ":spikes", PAIR))
        .containsExactly(List.of("0=1 1=4"), List.of("0=2 1=5"), List.of("0=3 1=6"));
    assertThatThrownBy(() -> read(file, PAIR))
        .hasMessageContainingAll("a.npz", "FILE.npz:NAME", "spikes");
    assertThatThrownBy(() -> read(file + ":spike", PAIR))
        .hasMessageContaining("did you mean 'spikes'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "|u1; (2, 3); shape is (2, 3)",
        "|u1; (9, 2); cut short: it holds 8 of its 18",
        "|u1; (2000000000, 2); past the limit",
        "|u1; (200000000, 2); cut short",
        "|u1; (0, 2); empty",
        "|u1; (-1, 2); impossible shape",
        "<f4; (1, 2); step 0, input 0 is NaN",
        "|O; (1, 2); pickled",
        "<c8; (1, 2); not a real number"
      })
  void shouldRefuseABadArray(String type, String shape, String cause) throws IOException {
    byte[] data = {-1, -1, -1, -1, 0, 0, 0, 0};
    Path file = Fixtures.write(folder.resolve("a.npy"), Fixtures.npy(type, false, shape, data));

    assertThatThrownBy(() -> read(file, PAIR))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a.npy: ", cause);
  }

  @Test
  void shouldRefuseAZipWhoseContentHasChanged() throws IOException {
    Path file = Fixtures.zip(folder.resolve("a.zip"), Map.of("a.bin", Fixtures.atis(0, 2, 1, 1)));
    byte[] bytes = Files.readAllBytes(file);
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 16]++; // The checksum.
    Files.write(file, bytes);

    assertThatThrownBy(() -> read(file, CAMERA))
        .hasMessageContainingAll("a.zip: a.bin", "checksum");
  }
}
