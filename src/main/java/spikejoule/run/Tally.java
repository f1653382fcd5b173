package spikejoule.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spikejoule.Result;
import spikejoule.core.Demanded;
import spikejoule.core.Readout;
import spikejoule.cost.Counts;
import spikejoule.cost.Ledger;
import spikejoule.cost.Pacer;
import spikejoule.cost.Tariff;
import spikejoule.cost.Time;
import spikejoule.engine.Job;
import spikejoule.record.Workload;

/** Folds the samples' readings, in order, into sums. */
public final class Tally {

  public static final int MOST_SAMPLE_WARNINGS = 20;

  private final Tariff tariff;
  private final Readout readout;
  private final Counts counts;

  private final List<Result.Inference> inferences = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Workload workload = Workload.NONE;
  private final Map<Integer, Long> overflows = new TreeMap<>();
  private final Map<Integer, Demanded> demanded = new TreeMap<>();
  private long warningCount;
  private Time time = Time.NONE;
  private Pacer.Pacing pacing = Pacer.Pacing.NONE;

  Tally(Tariff tariff, Readout readout) {
    this.tariff = tariff;
    this.readout = readout;
    this.counts = new Counts(tariff.wiring());
  }

  /** All that it has been told. */
  public record Sums(
      Counts counts,
      List<Result.Inference> inferences,
      List<String> warnings,
      long warningCount,
      Workload workload,
      Map<Integer, Long> overflows,
      Map<Integer, Demanded> demanded,
      Time time,
      Pacer.Pacing pacing) {}

  Sums sums() {
    Counts copy = new Counts(tariff.wiring());
    copy.add(counts);
    return new Sums(
        copy,
        List.copyOf(inferences),
        List.copyOf(warnings),
        warningCount,
        workload,
        new TreeMap<>(overflows),
        new TreeMap<>(demanded),
        time,
        pacing);
  }

  /** Comes before any sample. */
  void restore(Sums sums) {
    counts.add(sums.counts);
    inferences.addAll(sums.inferences);
    warnings.addAll(sums.warnings);
    warningCount = sums.warningCount;
    workload = sums.workload;
    overflows.putAll(sums.overflows);
    demanded.putAll(sums.demanded);
    time = sums.time;
    pacing = sums.pacing;
  }

  void add(Job.Done<Meter.Reading> done, Ledger.Entry cost) {
    Meter.Reading reading = done.result();

    counts.add(cost.counts());
    reading.overflows().forEach((layer, count) -> overflows.merge(layer, count, Long::sum));
    reading.demanded().forEach((layer, own) -> demanded.merge(layer, own, Demanded::plus));
    workload = workload.plus(reading.workload());
    time = time.plus(cost.time());
    pacing = pacing.plus(cost.pacing());
    double seconds = cost.time().total();

    double joules =
        tariff.total(cost.counts()).joules() + tariff.staticJoules(cost.pacing().seconds());
    inferences.add(
        new Result.Inference(
            done.name(),
            done.label(),
            readout.prediction(reading.output()),
            reading.output(),
            joules,
            tariff.reported(seconds)));
    for (String warning : done.warnings()) {
      if (!warnings.contains(warning) && warningCount++ < MOST_SAMPLE_WARNINGS) {
        warnings.add(warning);
      }
    }
  }

  int samples() {
    return inferences.size();
  }
}
