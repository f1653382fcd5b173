package spikejoule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.network.Network;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.testing.Fixtures;
import spikejoule.testing.Steps;
import spikejoule.trace.InputSource;

class MemoryLeakTest {
  @TempDir Path folder;

  private static Set<Thread> threads() {
    // Pools have a fixed size, and start and stop their threads as they please.
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> !thread.getName().matches(".*(dispatcher|ForkJoinPool|awaitility).*"))
        .collect(Collectors.toSet());
  }

  /** Bytes are measured by tools/bench/soak.py. Here, nothing of a run may stay reachable. */
  @Test
  void shouldKeepNothingOfAThousandRuns() throws IOException {
    List<InputSource> input =
        List.of(
            new InputSource(Fixtures.npy(folder.resolve("in.npy"), "(2, 2, 1)", 1, 1, 0, 1), null));
    Graph graph =
        new Graph(1)
            .node("w", "Linear", Map.of("weight", new double[][] {{2}}))
            .node("n", "DiscreteIF", Map.of());
    Settings settings = Settings.of(Steps.options("threads=2"));
    Runner.of(graph.builder(), settings);
    Set<Thread> before = threads();
    List<WeakReference<Network>> networks = new ArrayList<>();
    for (int run = 0; run < 1000; run++) {
      networks.add(once(Runner.of(graph.builder(), settings), input));
    }

    await()
        .untilAsserted(
            () -> {
              System.gc();
              assertThat(networks).allMatch(network -> network.refersTo(null));
              assertThat(threads().stream().filter(thread -> !before.contains(thread))).isEmpty();
            });
  }

  private static WeakReference<Network> once(Runner runner, List<InputSource> input) {
    assertThat(runner.runOnce(input).counts().spikes()).isEqualTo(3);
    return new WeakReference<>(runner.model().network());
  }
}
