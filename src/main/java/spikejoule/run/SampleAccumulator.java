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

  private final CostModel costModel;
  private final Readout readout;
  private final EventCounts counts;

  private final List<Result.Inference> inferences = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private NeurobenchCounts neurobenchCounts = NeurobenchCounts.NONE;
  private final Map<Integer, Long> overflows = new TreeMap<>();
  private final Map<Integer, VisitEstimate> visitEstimate = new TreeMap<>();
  private long warningCount;
  private TimeBreakdown time = TimeBreakdown.NONE;
  private Pacer.Pacing pacing = Pacer.Pacing.NONE;

  SampleAccumulator(CostModel costModel, Readout readout) {
    this.costModel = costModel;
    this.readout = readout;
    this.counts = new EventCounts(costModel.wiring());
  }

  /** All that it has been told. */
  public record Sums(
      EventCounts counts,
      List<Result.Inference> inferences,
      List<String> warnings,
      long warningCount,
      NeurobenchCounts neurobenchCounts,
      Map<Integer, Long> overflows,
      Map<Integer, VisitEstimate> visitEstimate,
      TimeBreakdown time,
      Pacer.Pacing pacing) {}

  Sums sums() {
    EventCounts copy = new EventCounts(costModel.wiring());
    copy.add(counts);
    return new Sums(
        copy,
        List.copyOf(inferences),
        List.copyOf(warnings),
        warningCount,
        neurobenchCounts,
        new TreeMap<>(overflows),
        new TreeMap<>(visitEstimate),
        time,
        pacing);
  }

  /** Comes before any sample. */
  void restore(Sums sums) {
    counts.add(sums.counts);
    inferences.addAll(sums.inferences);
    warnings.addAll(sums.warnings);
    warningCount = sums.warningCount;
    neurobenchCounts = sums.neurobenchCounts;
    overflows.putAll(sums.overflows);
    visitEstimate.putAll(sums.visitEstimate);
    time = sums.time;
    pacing = sums.pacing;
  }

  void add(Job.FinishedSample<SampleRecorder.Measurement> done, Ledger.Entry cost) {
    SampleRecorder.Measurement reading = done.result();

    counts.add(cost.counts());
    reading.overflows().forEach((layer, count) -> overflows.merge(layer, count, Long::sum));
    reading
        .visitEstimate()
        .forEach((layer, own) -> visitEstimate.merge(layer, own, VisitEstimate::plus));
    neurobenchCounts = neurobenchCounts.plus(reading.neurobenchCounts());
    time = time.plus(cost.time());
    pacing = pacing.plus(cost.pacing());
    double seconds = cost.time().total();

    double joules =
        costModel.total(cost.counts()).joules() + costModel.staticJoules(cost.pacing().seconds());
    inferences.add(
        new Result.Inference(
            done.name(),
            done.label(),
            readout.prediction(reading.output()),
            reading.output(),
            joules,
            costModel.reported(seconds)));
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
