package spikejoule.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spikejoule.Result;
import spikejoule.core.Readout;
import spikejoule.core.VisitEstimate;
import spikejoule.cost.CostModel;
import spikejoule.cost.EventCounts;
import spikejoule.cost.Ledger;
import spikejoule.cost.Pacer;
import spikejoule.cost.TimeBreakdown;
import spikejoule.engine.Job;
import spikejoule.record.NeurobenchCounts;

/** Folds the samples' readings, in order, into sums. */
public final class SampleAccumulator {

  public static final int MOST_SAMPLE_WARNINGS = 20;

  private final CostModel tariff;
  private final Readout readout;
  private final EventCounts counts;

  private final List<Result.Inference> inferences = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private NeurobenchCounts workload = NeurobenchCounts.NONE;
  private final Map<Integer, Long> overflows = new TreeMap<>();
  private final Map<Integer, VisitEstimate> demanded = new TreeMap<>();
  private long warningCount;
  private TimeBreakdown time = TimeBreakdown.NONE;
  private Pacer.Pacing pacing = Pacer.Pacing.NONE;

  SampleAccumulator(CostModel tariff, Readout readout) {
    this.tariff = tariff;
    this.readout = readout;
    this.counts = new EventCounts(tariff.wiring());
  }

  /** All that it has been told. */
  public record Sums(
      EventCounts counts,
      List<Result.Inference> inferences,
      List<String> warnings,
      long warningCount,
      NeurobenchCounts workload,
      Map<Integer, Long> overflows,
      Map<Integer, VisitEstimate> demanded,
      TimeBreakdown time,
      Pacer.Pacing pacing) {}

  Sums sums() {
    EventCounts copy = new EventCounts(tariff.wiring());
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

  void add(Job.FinishedSample<SampleRecorder.Measurement> done, Ledger.Entry cost) {
    SampleRecorder.Measurement reading = done.result();

    counts.add(cost.counts());
    reading.overflows().forEach((layer, count) -> overflows.merge(layer, count, Long::sum));
    reading.demanded().forEach((layer, own) -> demanded.merge(layer, own, VisitEstimate::plus));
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
