package spikejoule.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.testing.Cli;
import spikejoule.testing.Shared;
import spikejoule.testing.Spawned;

/**
 * Checks that the flags, calls, files and Java program of a user of release 0.1 still work. The
 * reference material's release folder has them, and what that release answered.
 */
class FirstReleaseTest {
  private static final Path RECORDINGS = Path.of("traces", "digits");

  @TestFactory
  Stream<DynamicTest> shouldAcceptEveryReleasedFlag() throws IOException {
    JsonNode commands = released("flags");
    assertThat(commands).isNotEmpty();

    return commands.properties().stream()
        .map(
            command ->
                dynamicTest(
                    "spikejoule " + command.getKey(),
                    () -> assertAccepts(command.getKey(), command.getValue())));
  }

  private static void assertAccepts(String command, JsonNode flags) {
    assertThat(texts(flags).stream().flatMap(FirstReleaseTest::spellings))
        .isNotEmpty()
        .filteredOn(flag -> !accepts(command, flag))
        .as("the flags that 'spikejoule %s' no longer accepts", command)
        .isEmpty();
    assertThat(accepts(command, "--invented")).as("accepts an invented flag").isFalse();
  }

  /** A switch that can be turned off is listed once for both of its spellings. */
  private static Stream<String> spellings(String flag) {
    return Stream.of(flag.replace("[no-]", ""), flag.replace("[no-]", "no-")).distinct();
  }

  /**
   * Calls a command with an unknown option, so that it does no work, then two words for the files
   * that it may need, then the flag. A flag that it knows asks for its value, prints the help or
   * the version, or is missing from the list of unknown options.
   */
  private static boolean accepts(String command, String flag) {
    Cli cli = Cli.call((Object[]) (command + " --unknown a b " + flag).strip().split(" ", -1));
    if (cli.status() == 0) {
      return !cli.out().isBlank();
    }
    String fault = cli.err().lines().findFirst().orElse("");
    return fault.contains("Missing required parameter for option")
        || (fault.matches(".*Unknown options?: '--unknown'.*")
            && !fault.contains("'" + flag + "'"));
  }

  @TestFactory
  Stream<DynamicTest> shouldGiveTheReleasedKeysSpikesAndPredictions() throws IOException {
    JsonNode results = released("results");
    assertThat(results).hasSize(11);

    return results.properties().stream()
        .map(
            call ->
                dynamicTest(call.getKey(), () -> assertAnswers(call.getKey(), call.getValue())));
  }

  private static void assertAnswers(String name, JsonNode released) throws IOException {
    Object[] call = call(name);

    JsonNode result = Cli.json(call);

    assertThat(JsonKeys.of(result)).containsAll(texts(released.get("keys")));
    if (call[0].equals("run")) {
      assertThat(Cli.column(result.get("layers"), "spikes"))
          .containsExactly(Cli.numbers(released.get("spikes")));
      assertThat(Cli.column(result.get("per_sample"), "prediction"))
          .containsExactly(Cli.numbers(released.get("predictions")));
    }
  }

  /** The arguments of a call, from the table in the release's README. */
  private static Object[] call(String name) throws IOException {
    String readme = Files.readString(file("README.md"));
    String digits = quotedAfter("DIGITS standing for ", readme);
    return Stream.of(
            quotedAfter("| " + name + " | ", readme).replace("DIGITS", digits).split(" ", -1))
        .map(word -> Files.isRegularFile(file(word)) ? file(word) : word)
        .toArray();
  }

  private static String quotedAfter(String lead, String text) {
    assertThat(text).contains(lead + "`");
    int start = text.indexOf(lead + "`") + lead.length() + 1;
    return text.substring(start, text.indexOf('`', start));
  }

  @Test
  void shouldCompileAndRunAUsersProgram(@TempDir Path folder) throws Exception {
    String expected = released("client").asText();
    Path out = folder.resolve("out.txt");
    Path err = folder.resolve("err.txt");

    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                file("Client.java").toString(),
                file("digits.yaml").toString(),
                RECORDINGS.toString())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(java.waitFor(Spawned.PATIENCE.toSeconds(), TimeUnit.SECONDS)).as("ended").isTrue();
    } finally {
      java.destroyForcibly();
    }

    assertThat(java.exitValue()).as(Files.readString(err)).isZero();
    assertThat(Files.readAllLines(out)).containsExactly(expected);
  }

  private static JsonNode released(String part) throws IOException {
    return new ObjectMapper().readTree(file("surface.json").toFile()).required(part);
  }

  private static Path file(String name) {
    return Shared.path("release").resolve(name);
  }

  private static List<String> texts(JsonNode list) {
    List<String> texts = new ArrayList<>();
    list.forEach(item -> texts.add(item.asText()));
    return texts;
  }
}
