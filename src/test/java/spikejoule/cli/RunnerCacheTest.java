package spikejoule.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spikejoule.importer.ModelOptions;
import spikejoule.option.Options;
import spikejoule.run.LayerCheck;
import spikejoule.run.Runner;
import spikejoule.run.Settings;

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
