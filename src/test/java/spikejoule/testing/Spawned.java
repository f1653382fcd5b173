package spikejoule.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import spikejoule.cli.Main;

/**
 * The command line in a JVM of its own, with its own temporary folder and cache under {@code home}.
 */
public final class Spawned implements AutoCloseable {
  /** Only so that a hang fails the test. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Keeps a JVM's neurons from being compiled, so that it is sure to be found in mid-run. */
  public static final String SLOW =
      "-XX:CompileCommand=quiet -XX:CompileCommand=exclude,spikejoule/core/*.*"
          + " -XX:CompileCommand=exclude,spikejoule/neuron/*.*";

  public final Path temporary;
  public final Path cache;
  private final Path out;
  private final Path err;
  private final Process process;

  /**
   * {@code flags} are the JVM's. The arguments are as for {@link Cli#call}. It works in {@code
   * home}.
   */
  public Spawned(Path home, String flags, Object... args) {
    this(List.of(), home, flags, args);
  }

  /** {@code wrapper} is a command that runs the JVM. */
  public Spawned(List<String> wrapper, Path home, String flags, Object... args) {
    try {
      temporary = Files.createDirectories(home.resolve("tmp"));
      cache = home.resolve("cache/spikejoule");
      out = Files.createTempFile(home, "out", ".txt");
      err = Files.createTempFile(home, "err", ".txt");
      List<String> command = new ArrayList<>(wrapper);
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(
          List.of(
              ("-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xmx256m"
                      + " -Dspikejoule.simd=false "
                      + flags)
                  .strip()
                  .split(" ", -1)));
      command.addAll(
          List.of(
              "-Djava.io.tmpdir=" + temporary,
              "-cp",
              System.getProperty("java.class.path"),
              Main.class.getName()));
      command.addAll(List.of(Cli.words(args)));
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .directory(home.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().put("XDG_CACHE_HOME", home.resolve("cache").toString());
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A worker on a free port of loopback. It may not be ready yet. */
  public static Spawned worker(Path home, String flags, Object... args) {
    return new Spawned(
        home,
        flags,
        Stream.concat(Stream.of("worker", "--listen 127.0.0.1:0 --threads 1"), Stream.of(args))
            .toArray());
  }

  /** Waits until a worker is ready, and says where it listens. */
  public String address() {
    await().atMost(PATIENCE).until(() -> !process.isAlive() || !read(out).isBlank());
    assertThat(read(out).strip()).as(err()).isEqualTo("ready");
    return Pattern.compile("worker ([\\d.:]+):")
        .matcher(err())
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** Has a {@code serve} command make one call. */
  public Cli serve(Object... args) throws IOException {
    long before = completeLines();
    process
        .getOutputStream()
        .write(
            (new ObjectMapper().writeValueAsString(Cli.words(args)) + "\n")
                .getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    await().atMost(PATIENCE).until(() -> completeLines() > before);
    JsonNode answer =
        new ObjectMapper().readTree(read(out).lines().skip(before).findFirst().orElseThrow());
    return new Cli(
        answer.get("status").asInt(), answer.get("out").asText(), answer.get("err").asText());
  }

  /** A long answer is written in pieces, and counts only once its line has ended. */
  private long completeLines() {
    return read(out).chars().filter(c -> c == '\n').count();
  }

  public String err() {
    return read(err);
  }

  public void awaitErr(String text) {
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(err()).contains(text));
  }

  public void signal(String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
                .start()
                .waitFor())
        .isZero();
  }

  /** Waits for it to end. */
  public Cli end() {
    await().atMost(PATIENCE).until(() -> !process.isAlive());
    return new Cli(process.exitValue(), read(out), err());
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Kills it, with no chance to tidy up. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
