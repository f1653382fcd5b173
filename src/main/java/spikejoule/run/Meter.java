package spikejoule.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import spikejoule.core.Activity;
import spikejoule.core.Circuit;
import spikejoule.core.Demanded;
import spikejoule.core.Window;
import spikejoule.cost.Ledger;
import spikejoule.network.Probe;
import spikejoule.record.LedgerRecorder;
import spikejoule.record.OutputRecorder;
import spikejoule.record.ProbeRecorder;
import spikejoule.record.Recorder;
import spikejoule.record.Workload;
import spikejoule.record.WorkloadRecorder;
import spikejoule.run.result.Replay;
import spikejoule.trace.Sample;
import spikejoule.trace.Timeline;

/** Takes every measurement of a sample: its cost, its NeuroBench counts and its read-out. */
final class Meter implements Recorder<Meter.Reading> {
  /** Both maps are by population. */
  record Reading(
      List<Ledger.Entry> costs,
      Workload workload,
      List<Double> output,
      Map<Integer, Long> overflows,
      Map<Integer, Demanded> demanded) {}

  private final Circuit circuit;
  private final List<LedgerRecorder> ledgers;
  private final WorkloadRecorder workload;
  private final OutputRecorder output;
  private final ProbeRecorder probes;
  private final Consumer<Window> recorded;
  private final @Nullable Replay replay;
  private Map<Integer, Long> overflows = new HashMap<>();
  private Map<Integer, Demanded> demanded = new HashMap<>();

  Meter(
      Circuit circuit,
      List<Ledger> ledgers,
      WorkloadRecorder workload,
      Map<Integer, Probe> probes,
      @Nullable Replay replay,
      Consumer<Window> recorded) {
    this.replay = replay;
    this.recorded = recorded;
    this.circuit = circuit;
    this.ledgers =
        ledgers.stream()
            .map(ledger -> new LedgerRecorder(ledger, !circuit.network().takesBias()))
            .toList();
    this.workload = workload;
    this.output = new OutputRecorder(circuit);
    this.probes = new ProbeRecorder(circuit, probes);
  }

  @Override
  public void begin(Sample sample, Timeline timeline) {
    if (replay != null) {
      replay.begin(sample, timeline);
    }
  }

  @Override
  public void record(Window window, Activity[] activity) {
    for (int step = 0, ended = 0; step < window.steps(); step++) {
      for (LedgerRecorder ledger : ledgers) {
        ledger.record(window, activity, step);
      }
      if (replay != null
          && ((window.firstStep() + step + 1) % replay.steps() == 0
              || (window.last() && step == window.steps() - 1))) {
        replay.add(output.period(activity, ended++), ledgers.get(0).ledger().progress());
      }
    }
    workload.record(window, activity);
    output.record(window, activity);
    probes.record(window, activity);
    recorded.accept(window);
    for (Activity done : activity) {
      demanded.merge(
          circuit.slices().get(done.slice()).population(), done.demanded(), Demanded::plus);
      if (done.overflows() > 0) {
        overflows.merge(
            circuit.slices().get(done.slice()).population(), done.overflows(), Long::sum);
      }
    }
  }

  @Override
  public Reading finish() {
    Reading reading =
        new Reading(
            ledgers.stream().map(LedgerRecorder::finish).toList(),
            workload.finish(),
            DoubleStream.of(output.finish()).boxed().toList(),
            overflows,
            demanded);
    overflows = new HashMap<>();
    demanded = new HashMap<>();
    return reading;
  }
}
