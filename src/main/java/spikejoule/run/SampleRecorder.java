package spikejoule.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.SectionActivity;
import spikejoule.core.VisitEstimate;
import spikejoule.core.Window;
import spikejoule.cost.GroupActivity;
import spikejoule.cost.Ledger;
import spikejoule.network.Probe;
import spikejoule.record.LedgerRecorder;
import spikejoule.record.NeurobenchCounts;
import spikejoule.record.NeurobenchRecorder;
import spikejoule.record.OutputRecorder;
import spikejoule.record.ProbeRecorder;
import spikejoule.record.Recorder;
import spikejoule.record.SliceActivities;
import spikejoule.run.result.WindowScorer;
import spikejoule.trace.Sample;
import spikejoule.trace.Timeline;

/** Records each sample's cost, its NeuroBench counts and its read-out. Not thread-safe. */
final class SampleRecorder implements Recorder<SampleRecorder.Measurement> {
  /** One sample's figures. The costs are by deployment, and both maps are by layer. */
  record Measurement(
      List<Ledger.SampleCost> costs,
      NeurobenchCounts neurobenchCounts,
      List<Double> output,
      Map<Integer, Long> overflows,
      boolean reachedFloor,
      Map<Integer, VisitEstimate> visitEstimate) {}

  private final CompiledNetwork compiled;
  private final SliceActivities sliceActivities;
  private final List<LedgerRecorder> ledgers;
  private final NeurobenchRecorder neurobenchCounts;
  private final OutputRecorder output;
  private final ProbeRecorder probes;
  private final Consumer<Window> recorded;
  private final @Nullable WindowScorer replay;
  private Map<Integer, Long> overflows = new HashMap<>();
  private Map<Integer, VisitEstimate> visitEstimate = new HashMap<>();

  private boolean reachedFloor;

  SampleRecorder(
      CompiledNetwork compiled,
      List<Ledger> ledgers,
      NeurobenchRecorder neurobenchCounts,
      Map<Integer, Probe> probes,
      @Nullable WindowScorer replay,
      Consumer<Window> recorded) {
    this.replay = replay;
    this.recorded = recorded;
    this.compiled = compiled;
    this.sliceActivities = new SliceActivities(compiled);
    this.ledgers =
        ledgers.stream()
            .map(ledger -> new LedgerRecorder(ledger, !compiled.network().takesBias()))
            .toList();
    this.neurobenchCounts = neurobenchCounts;
    this.output = new OutputRecorder(compiled);
    this.probes = new ProbeRecorder(compiled, probes);
  }

  @Override
  public void begin(Sample sample, Timeline timeline) {
    if (replay != null) {
      replay.begin(sample, timeline);
    }
  }

  @Override
  public void record(Window window, SectionActivity[] activity) {
    GroupActivity[] slices = sliceActivities.of(activity);
    for (int step = 0, ended = 0; step < window.steps(); step++) {
      for (LedgerRecorder ledger : ledgers) {
        ledger.record(window, slices, step);
      }
      if (replay != null
          && ((window.firstStep() + step + 1) % replay.steps() == 0
              || (window.last() && step == window.steps() - 1))) {
        replay.add(output.period(activity, ended++), ledgers.get(0).ledger().progress());
      }
    }
    neurobenchCounts.record(window, activity);
    output.record(window, activity);
    probes.record(window, activity);
    recorded.accept(window);
    for (SectionActivity done : activity) {
      visitEstimate.merge(
          compiled.sections().get(done.section()).population(),
          done.visitEstimate(),
          VisitEstimate::plus);
      reachedFloor |= done.reachedFloor();
      if (done.overflows() > 0) {
        overflows.merge(
            compiled.sections().get(done.section()).population(), done.overflows(), Long::sum);
      }
    }
  }

  @Override
  public Measurement finish() {
    Measurement reading =
        new Measurement(
            ledgers.stream().map(LedgerRecorder::finish).toList(),
            neurobenchCounts.finish(),
            DoubleStream.of(output.finish()).boxed().toList(),
            overflows,
            reachedFloor,
            visitEstimate);
    overflows = new HashMap<>();
    visitEstimate = new HashMap<>();
    return reading;
  }
}
