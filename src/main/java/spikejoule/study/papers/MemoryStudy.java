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
      MappingFile layout = runner.layout(compared.inputs());
      Result result = found.note(compared.name(), runner.runOnce(compared.inputs()));
      double rmse = Objects.requireNonNullElse(requireNonNull(result.replay()).rmse(), Double.NaN);
      found.row(
          "models",
          "model",
          compared.name(),
          "rmse",
          rmse,
          "energy_j",
          result.energyJ().total() / result.samples(),
          "synapse_bits",
          used(layout, "synapse_bits"),
          "delay_cells",
          used(layout, "delay_cells"),
          "cores",
          result.mapping().cores(),
          "chips",
          result.mapping().chips());
      for (Population layer : runner.model().network().populations()) {
        double[] kept =
            IntStream.range(0, layer.size())
                .mapToDouble(layer.model()::voltageKept)
                .sorted()
                .toArray();
        if (!Double.isNaN(kept[0])) {
          found.row(
              "leaks",
              "model",
              compared.name(),
              "layer",
              layer.name(),
              "least_kept",
              kept[0],
              "mean_kept",
              DoubleStream.of(kept).average().orElseThrow(),
              "most_kept",
              kept[kept.length - 1]);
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

  private static long used(MappingFile layout, String resource) {
    return layout.cores().stream()
        .mapToLong(core -> requireNonNull(core.uses().get(resource)).used())
        .sum();
  }
}
