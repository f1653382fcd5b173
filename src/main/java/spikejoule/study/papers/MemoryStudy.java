package spikejoule.study.papers;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import spikejoule.Result;
import spikejoule.mapping.MappingFile;
import spikejoule.network.Population;
import spikejoule.run.Runner;
import spikejoule.support.BadInputException;
import spikejoule.trace.ReplayOptions;

/**
 * The analysis of Lammers' thesis on memory mechanisms: each model's error on a regression, beside
 * its energy, memory and leaks.
 */
public final class MemoryStudy {
  private MemoryStudy() {}

  /** The models' options must name a target. */
  public static Findings run(List<ComparedModel> comparedModels) {
    Findings.Builder found = new Findings.Builder();
    for (ComparedModel compared : comparedModels) {
      if (!compared.options().has(ReplayOptions.TARGET)) {
        throw new BadInputException(
            "this study needs --target, the values that the output should take");
      }
      Runner runner = compared.load();
      MappingFile mapping = runner.mappingFile(compared.inputs());
      Result result = found.note(compared.name(), runner.runOnce(compared.inputs()));
      double rmse = Objects.requireNonNullElse(requireNonNull(result.replay()).rmse(), Double.NaN);
      found
          .row("models")
          .put("model", compared.name())
          .put("rmse", rmse)
          .put("energy_j", result.energyJ().total() / result.samples())
          .put("synapse_bits", used(mapping, "synapse_bits"))
          .put("delay_cells", used(mapping, "delay_cells"))
          .put("cores", result.mapping().cores())
          .put("chips", result.mapping().chips());
      for (Population layer : runner.model().network().populations()) {
        double[] kept =
            IntStream.range(0, layer.size())
                .mapToDouble(layer.model()::voltageKept)
                .sorted()
                .toArray();
        if (!Double.isNaN(kept[0])) {
          found
              .row("leaks")
              .put("model", compared.name())
              .put("layer", layer.name())
              .put("least_kept", kept[0])
              .put("mean_kept", DoubleStream.of(kept).average().orElseThrow())
              .put("most_kept", kept[kept.length - 1]);
        }
      }
    }
    found.chart("Error against energy", Findings.Mark.POINT, "models", "energy_j", "rmse", "model");
    found.chart(
        "Error against memory", Findings.Mark.POINT, "models", "synapse_bits", "rmse", "model");
    found.chart(
        "The share of its voltage that a layer keeps",
        Findings.Mark.BAR,
        "leaks",
        "layer",
        "mean_kept",
        "model");
    return found.build("memory");
  }

  private static long used(MappingFile mapping, String resource) {
    return mapping.cores().stream()
        .mapToLong(core -> requireNonNull(core.uses().get(resource)).used())
        .sum();
  }
}
