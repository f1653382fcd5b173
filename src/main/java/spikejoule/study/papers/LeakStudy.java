package spikejoule.study.papers;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import spikejoule.Result;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.run.Runner;
import spikejoule.run.Settings;

/**
 * After Bouanane et al., "Impact of spiking neurons leakages and network recurrences on event-based
 * spatio-temporal pattern recognition": what each model scores and costs, and how often noise fools
 * it.
 */
public final class LeakStudy {
  /** The share of real samples whose best score counts as a detection. */
  private static final double DETECTED = 0.95;

  private LeakStudy() {}

  /**
   * Noise plays at each of the rates for {@code windows} samples' lengths, and no state is cleared.
   */
  public static Findings run(List<ComparedModel> comparedModels, List<Double> hertz, int windows) {
    Findings.Builder found = new Findings.Builder();
    for (ComparedModel compared : comparedModels) {
      Network network = compared.load().model().network();
      Result result = found.note(compared.name(), compared.run());
      double samples = result.samples();
      Map<String, Object> row =
          found.row(
              "models",
              "model",
              compared.name(),
              "leak",
              result.layers().get(0).leak(),
              "recurrent",
              network.projections().stream().anyMatch(Projection::feedback));
      Proportion.accuracy(result).into(row, "accuracy");
      row.put("sparsity", result.neurobench().activationSparsity());
      row.put("additions", result.operations().additions() / samples);
      row.put("multiplications", result.operations().multiplications() / samples);
      row.put("energy_j", result.energyJ().total() / samples);
      if (result.steps() > 0 && !"first".equals(result.settings().get("readout"))) {
        hertz.forEach(
            rate ->
                falsePositives(compared, result, rate, windows)
                    .into(
                        found.row(
                            "false_positives", "model", compared.name(), "background_hz", rate),
                        "false_positives"));
      }
    }
    found.assumptions.add(
        "a false positive is a window of noise whose best score reaches that of 95 % of the real"
            + " samples; its interval takes windows as independent");
    found.chart(
        "Accuracy against energy", Findings.Mark.POINT, "models", "energy_j", "accuracy", "model");
    found.chart(
        "False positives under continuous noise",
        Findings.Mark.LINE,
        "false_positives",
        "background_hz",
        "false_positives",
        "model");
    return found.build("leak");
  }

  private static Proportion falsePositives(
      ComparedModel compared, Result real, double hertz, int windows) {
    double[] scores =
        real.perSample().stream()
            .mapToDouble(sample -> Collections.max(sample.output()))
            .sorted()
            .toArray();
    double level = scores[(int) ((1 - DETECTED) * scores.length)];
    long length = Math.round((double) real.steps() / real.samples());
    long bin = Settings.parse(compared.words()).input().binning().micros("background noise");
    ComparedModel noisy =
        compared
            .on(List.of())
            .with(
                "background",
                String.valueOf(hertz),
                "steps",
                String.valueOf(length * windows),
                "window",
                length * bin + "us",
                "labels",
                "",
                "encode",
                "",
                "noise",
                "",
                "objective",
                "");
    int[] alarms = {0};
    noisy
        .load()
        .run(
            List.of(),
            Runner.Watchers.of(
                Map.of(),
                window -> {
                  double best = Collections.max(window.output());
                  // An output that stays at 0 detects nothing, even where real samples leave it
                  // there too.
                  alarms[0] += best >= level && best != 0 ? 1 : 0;
                }));
    return Proportion.of((double) alarms[0] / windows, windows);
  }
}
