package spikejoule.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spikejoule.testing.Cli;

/**
 * Checks that a chip file, a network file, a mapping and a result of every format version still
 * mean what they meant.
 *
 * <p>Each version has a folder, v1 and so on, whose files are never edited. When any format gets a
 * new version, add a whole folder. With its chip, network and input in place, these calls write the
 * rest:
 *
 * <pre>
 * spikejoule map network.yaml input.npy --chip chip.yaml --objective energy -o mapping.json
 * spikejoule run network.yaml input.npy --chip chip.yaml --mapping mapping.json --json result.json
 * spikejoule chips chip.yaml --json chip.json
 * </pre>
 */
class StoredFormatsTest {
  private static final Path FORMATS = Path.of("src", "test", "resources", "formats");
  private static final List<String> COUNTED =
      List.of(
          "samples",
          "steps",
          "counts",
          "operations",
          "neurobench",
          "mapping",
          "layers",
          "cores",
          "links");

  @TempDir Path scratch;

  static Path[] versions() {
    return IntStream.iterate(1, version -> version + 1)
        .mapToObj(version -> FORMATS.resolve("v" + version))
        .takeWhile(Files::isDirectory)
        .toArray(Path[]::new);
  }

  @ParameterizedTest
  @MethodSource("versions")
  void shouldGiveEveryKeyAndCountOfTheStoredResult(Path folder) throws IOException {
    JsonNode stored = read(folder.resolve("result.json"));

    JsonNode result = Cli.json(run(folder));

    assertThat(JsonKeys.of(result)).containsAll(JsonKeys.of(stored));
    for (String key : COUNTED) {
      assertKept(key, stored.required(key), result.path(key));
    }
    assertThat(result.get("per_sample").findValues("output"))
        .isEqualTo(stored.get("per_sample").findValues("output"));
    assertThat(Cli.column(result.get("per_sample"), "prediction"))
        .containsExactly(Cli.column(stored.get("per_sample"), "prediction"));
  }

  @ParameterizedTest
  @MethodSource("versions")
  void shouldReadEveryFigureOfTheStoredChip(Path folder) throws IOException {
    JsonNode stored = read(folder.resolve("chip.json"));

    JsonNode chip = Cli.json("chips", folder.resolve("chip.yaml"));

    assertThat(JsonKeys.of(chip)).containsAll(JsonKeys.of(stored));
    assertKept("figures", stored.required("figures"), chip.path("figures"));
    assertThat(stored.get("energy_j")).isNotEmpty();
    for (var price : stored.get("energy_j").properties()) {
      assertThat(chip.get("energy_j").path(price.getKey()).asDouble())
          .as(price.getKey())
          .isCloseTo(price.getValue().asDouble(), withinPercentage(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("versions")
  void shouldPlaceEveryNeuronAsTheStoredMappingDoes(Path folder) throws IOException {
    JsonNode stored = read(folder.resolve("mapping.json"));
    Path network = folder.resolve("network.yaml");
    Path chip = folder.resolve("chip.yaml");
    Path saved = scratch.resolve("saved.json");

    JsonNode mapping =
        Cli.json(
            "map",
            network,
            "--chip",
            chip,
            "--mapping",
            folder.resolve("mapping.json"),
            "-o",
            saved);

    assertKept("layers", stored.required("layers"), mapping.path("layers"));
    assertKept("cores", stored.required("cores"), mapping.path("cores"));
    assertThat(read(saved)).isEqualTo(mapping);
    assertThat(Cli.json("map", network, "--chip", chip).get("layers"))
        .as("the mapping without the file")
        .isNotEqualTo(mapping.get("layers"));
  }

  @Test
  void shouldWriteTheNewestStoredVersions() throws IOException {
    Path folder = newest();

    assertThat(Cli.json(run(folder)).required("format"))
        .as("a new version of the result needs a stored file")
        .isEqualTo(read(folder.resolve("result.json")).get("format"));
    assertThat(Cli.json("map", folder.resolve("network.yaml")).required("format"))
        .as("a new version of the mapping needs a stored file")
        .isEqualTo(read(folder.resolve("mapping.json")).get("format"));
  }

  /** If this fails after a format's version was raised, store a file of the new version. */
  @Test
  void shouldReadNoVersionAboveTheNewestStoredOne() throws IOException {
    Path network = newest().resolve("network.yaml");

    assertThat(Cli.refusal("chips", oneVersionLater("chip.yaml"))).contains("needs a newer");
    assertThat(Cli.refusal("map", oneVersionLater("network.yaml"))).contains("needs a newer");
    assertThat(Cli.refusal("map", network, "--mapping", oneVersionLater("mapping.json")))
        .contains("needs a newer");
  }

  private Path oneVersionLater(String name) throws IOException {
    String later =
        Pattern.compile("(format\"?: )(\\d+)")
            .matcher(Files.readString(newest().resolve(name)))
            .replaceFirst(found -> found.group(1) + (Integer.parseInt(found.group(2)) + 1));
    return Files.writeString(scratch.resolve(name), later);
  }

  /**
   * Asserts that every stored value is still there. Keys may be added, and joules and seconds may
   * change, because a correction to the cost model changes them.
   */
  private static void assertKept(String path, JsonNode stored, JsonNode actual) {
    if (stored.isObject()) {
      for (var key : stored.properties()) {
        if (!key.getKey().matches(".*_[js]")) {
          assertKept(path + "." + key.getKey(), key.getValue(), actual.path(key.getKey()));
        }
      }
    } else if (stored.isArray()) {
      assertThat(actual).as(path).hasSameSizeAs(stored);
      for (int i = 0; i < stored.size(); i++) {
        assertKept(path + "[" + i + "]", stored.get(i), actual.path(i));
      }
    } else {
      assertThat(actual).as(path).isEqualTo(stored);
    }
  }

  private static Object[] run(Path folder) {
    return new Object[] {
      "run",
      folder.resolve("network.yaml"),
      folder.resolve("input.npy"),
      "--chip",
      folder.resolve("chip.yaml"),
      "--mapping",
      folder.resolve("mapping.json")
    };
  }

  private static Path newest() {
    Path[] versions = versions();
    return versions[versions.length - 1];
  }

  private static JsonNode read(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }
}
