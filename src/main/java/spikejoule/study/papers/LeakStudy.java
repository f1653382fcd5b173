package spikejoule.study.papers;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import spikejoule.Result;
import spikejoule.mapping.MappingOptions;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.option.Option;
import spikejoule.option.OptionGroup;
import spikejoule.option.Options;
import spikejoule.option.ValueType;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.support.Limit;
import spikejoule.trace.InputOptions;
import spikejoule.trace.Noise;
import spikejoule.trace.ReplayOptions;

/**
 * The analysis of Bouanane et al., "Impact of spiking neurons leakages and network recurrences on
 * event-based spatio-temporal pattern recognition": what each model scores and costs, and how often
 * noise fools it.
 */
public final class LeakStudy {
  /** The share of real samples whose best score counts as a detection. */
  private static final double DETECTED = 0.95;

  public static final OptionGroup GROUP = new OptionGroup("The study", Option.Effect.INPUT);
  private static final Option<List<Double>> RATES =
      GROUP
          .option("rates", ValueType.POSITIVE.list("HZ,..."))
          .orElse(List.of(0.1, 1.0, 10.0))
          .common()
          .help("The rates of noise on each input.");
  private static final Option<Integer> WINDOWS =
      GROUP
          .option("windows", ValueType.count(1, Limit.POINTS.most()))
          .orElse(100)
          .common()
          .help("How many samples' lengths the noise lasts.");

  private LeakStudy() {}

  /** Noise plays at each rate for many samples' lengths, and no state is cleared meanwhile. */
  public static Findings run(List<ComparedModel> comparedModels, Options options) {
    Findings.Builder found = new Findings.Builder();
    for (ComparedModel compared : comparedModels) {
      Network network = compared.load().model().network();
      Result result = found.note(compared.name(), compared.run());
      double samples = result.samples();
      Findings.Row row =
          found
              .row("models")
              .put("model", compared.name())
              .put("leak", result.layers().get(0).leak())
              .put("recurrent", network.projections().stream().anyMatch(Projection::feedback));
      Proportion.accuracy(result).into(row, "accuracy");
      row.put("sparsity", result.neurobench().activationSparsity());
      row.put("additions", result.operations().additions() / samples);
      row.put("multiplications", result.operations().multiplications() / samples);
      row.put("energy_j", result.energyJ().total() / samples);
      if (network.hasRecordedLayer()) {
        found.warnings.add(
            compared.name()
                + ": no false positives, because recorded layers cannot be run on noise");
      } else if (result.steps() > 0 && !"first".equals(result.settings().get("readout"))) {
        options
            .get(RATES)
            .forEach(
                rate ->
                    falsePositives(compared, result, rate, options.get(WINDOWS))
                        .into(
                            found
                                .row("false_positives")
                                .put("model", compared.name())
                                .put("background_hz", rate),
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
    long bin = Settings.of(compared.options()).input().binning().micros("background noise");
    ComparedModel noisy =
        compared
            .on(List.of())
            .with(Noise.BACKGROUND, hertz)
            .with(InputOptions.STEPS, length * windows)
            .with(ReplayOptions.WINDOW, length * bin)
            .without(
                InputOptions.LABELS, InputOptions.ENCODE, Noise.NOISE, MappingOptions.OBJECTIVE);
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
