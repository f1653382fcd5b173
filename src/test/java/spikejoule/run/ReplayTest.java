package spikejoule.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.NirGraph;

class ReplayTest {
  @TempDir Path folder;
  private Path model;
  private Path recording;

  /** One neuron with no leak that fires on every third event, and events at 0, 1, ... 10 ms. */
  @BeforeEach
  void write() throws IOException {
    model =
        NirGraph.withInput(2, 1, 1)
            .then("flat", "Flatten", "start_dim", 0, "end_dim", -1)
            .then("w", "Linear", "weight", new float[][] {{1, 1}})
            .then("n", "IF", "r", new float[] {1}, "v_threshold", new float[] {2.5f})
            .output()
            .write(folder.resolve("m.nir"));
    recording =
        Files.writeString(
            folder.resolve("a.csv"),
            IntStream.rangeClosed(0, 10)
                .mapToObj(i -> (5000 + 1000 * i) + ",0,0,1\n")
                .collect(Collectors.joining("", "t,x,y,p\n", "")));
  }

  private JsonNode run(Object... options) {
    return Cli.json(
        Stream.concat(Stream.of("run", model, recording, "--dt 1"), Stream.of(options)).toArray());
  }

  @Test
  void shouldKeepStateFromWindowToWindow() throws IOException {
    Path csv = folder.resolve("w.csv");
    JsonNode result = run("--window 2ms --trace-windows", csv);
    JsonNode windows = result.at("/replay/windows");
    assertThat(Fixtures.column(Fixtures.table(csv), "output_0")).containsExactly(0, 1, 1, 0, 1);
    assertThat(DoubleStream.of(Cli.column(windows, "energy_j")).sum())
        .isCloseTo(result.at("/energy_j/total").asDouble(), withinPercentage(1e-9));
    assertThat(DoubleStream.of(Cli.column(windows, "latency_s")).sum())
        .isCloseTo(result.at("/latency_s/total").asDouble(), withinPercentage(1e-9));
    assertThat(result.get("per_sample")).isEqualTo(run().get("per_sample"));
  }

  @Test
  void shouldChargeStaticPowerOverTheRecordingInRealTime() throws IOException {
    Path csv = folder.resolve("s.csv");
    JsonNode result = run("--pace realtime --trace-steps", csv);
    assertThat(result.at("/energy_j/static").asDouble())
        .isCloseTo(29e-3 * 10e-3, withinPercentage(1e-9));
    assertThat(result.at("/realtime/missed_deadlines").asInt(-1)).isZero();
    assertThat(DoubleStream.of(Fixtures.column(Fixtures.table(csv), "static_j")).sum())
        .isCloseTo(29e-3 * 10e-3, withinPercentage(1e-9));
  }

  @Test
  void shouldFallBehindWhenAStepTakesLongerThanABin() throws IOException {
    JsonNode realtime =
        run(
                "--pace realtime --chip",
                Fixtures.chip(folder.resolve("slow.yaml"), "600 ns", "1.5 ms"))
            .get("realtime");
    assertThat(realtime.get("missed_deadlines").asInt()).isEqualTo(10);
    assertThat(realtime.get("final_backlog_s").asDouble()).isCloseTo(10 * 0.5e-3, within(1e-6));
  }

  @Test
  void shouldScoreByRmseAgainstRowsOrTimes() throws IOException {
    // The outputs are 0, 1, 1, 0, 1, in windows that end at 7, 9, ... 15 ms on the file's clock.
    assertThat(
            run(
                    "--window 2ms --target",
                    Files.writeString(folder.resolve("y.csv"), "speed\n0\n1\n4\n0\n2\n"))
                .at("/replay/rmse")
                .asDouble())
        .isCloseTo(Math.sqrt(10 / 5.0), within(1e-12));
    assertThat(
            run(
                    "--window 2ms --target",
                    Files.writeString(folder.resolve("y.csv"), "t_ms,speed\n7,0\n15,4\n"))
                .at("/replay/rmse")
                .asDouble())
        .isCloseTo(Math.sqrt((0 + 0 + 1 + 9 + 9) / 5.0), within(1e-12));
  }

  @Test
  void shouldLabelWindowsBySegment() throws IOException {
    JsonNode replay =
        run(
                "--window 5ms --labels",
                Files.writeString(
                    folder.resolve("l.csv"), "class,start_ms,end_ms\n0,5,10\n1,10,15\n"))
            .get("replay");
    assertThat(replay.findValuesAsText("label")).containsExactly("0", "1");
    assertThat(replay.get("accuracy").asDouble()).isEqualTo(0.5);
  }

  @Test
  void shouldShowEachWindowLiveAndReadStandardInput() throws IOException {
    InputStream own = System.in;
    try (InputStream in = Files.newInputStream(recording)) {
      System.setIn(in);
      Cli live = Cli.call("run", model, "-", "--dt 1 --live --window 2ms --threads 1 --json -");
      assertThat(live.err().lines().filter(line -> line.contains("backlog"))).hasSize(5);
      assertThat(new ObjectMapper().readTree(live.out()).get("replay"))
          .isEqualTo(run("--window 2ms --pace realtime").get("replay"));
    } finally {
      System.setIn(own);
    }
  }
}
