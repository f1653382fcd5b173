package spikejoule.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.importer.ModelOptions;
import spikejoule.network.Network;
import spikejoule.network.Scoring;
import spikejoule.option.Options;
import spikejoule.run.LayerCheck;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.testing.Fixtures;

class RunnerCacheTest {
  private static final Settings PLAIN = Settings.of(Options.NONE);

  @TempDir Path folder;
  private final RunnerCache cache = new RunnerCache();

  private Path network(String name, int size) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        "{format: 1, nodes: [{name: in, type: Input, shape: [%s]}, {name: a, type: DiscreteIF}]}"
            .formatted(size));
  }

  @Test
  void shouldKeepARunAndACheckLoadedSideBySide() throws IOException {
    Path file = network("a.yaml", 2);
    LayerCheck check = cache.check(file);
    Runner runner = cache.load(file, PLAIN);

    assertThat(cache.check(file)).isSameAs(check);
    assertThat(cache.check(network("b.yaml", 3))).isNotSameAs(check);
    assertThat(cache.load(file, PLAIN)).isSameAs(runner);
  }

  private Path scored(String name, int gain, String scoring) throws IOException {
    return Files.writeString(
        folder.resolve(name),
"""
format: 1
nodes:
- {name: in, type: Input, shape: [4]}
- {name: w, type: Scale, scale: w.npy}
- {name: a, type: I, r: %s}
- {name: out, type: Output%s}
"""
            .formatted(gain, scoring));
  }

  @Test
  void shouldShareAModelBetweenFilesThatDifferOnlyInTheirScoring() throws IOException {
    Fixtures.npy(folder.resolve("w.npy"), "(4,)", 1, 2, 3, 4);
    Path checked = scored("a.yml", 1, "");
    LayerCheck check = cache.check(checked);
    Network network =
        cache.load(scored("a.yaml", 1, ", readout: sum, classes: 2"), PLAIN).model().network();

    assertThat(network.scoring()).isEqualTo(new Scoring(Scoring.Reduction.SUM, 2));
    assertThat(cache.check(checked)).isSameAs(check);
    assertThat(cache.load(checked, PLAIN).model().network().scoring()).isEqualTo(Scoring.UNSAID);
    assertThatThrownBy(() -> cache.load(scored("b.yaml", 1, ", classes: 3"), PLAIN))
        .hasMessageContainingAll("b.yaml", "must divide its 4 outputs");
  }

  @Test
  void shouldNotShareAModelOnceANodeOrAnArrayDiffers() throws IOException {
    Fixtures.npy(folder.resolve("w.npy"), "(4,)", 1, 2, 3, 4);
    LayerCheck first = cache.check(scored("a.yml", 1, ""));
    LayerCheck otherNode = cache.check(scored("b.yml", 2, ""));
    Fixtures.npy(folder.resolve("w.npy"), "(1,)", 5);

    assertThat(otherNode).isNotSameAs(first);
    assertThat(cache.check(scored("c.yml", 2, ", readout: sum"))).isNotSameAs(otherNode);
  }

  @Test
  void shouldReadAgainWhenTheFileOrItsRulesChange() throws IOException {
    Path file = network("a.yaml", 2);
    LayerCheck check = cache.check(file);
    Settings slower = Settings.of(Options.NONE.with(ModelOptions.DT, 2.0));

    assertThat(cache.load(file, slower).model().settings()).containsEntry("dt", 2.0);
    assertThat(cache.load(network("a.yaml", 20), PLAIN).model().network().neurons()).isEqualTo(20);
    assertThat(cache.check(file)).isNotSameAs(check);
  }
}
