package spikejoule;

import java.util.List;
import java.util.stream.DoubleStream;
import spikejoule.core.Activity;
import spikejoule.core.LedgerRecorder;
import spikejoule.core.OutputRecorder;
import spikejoule.core.Recorder;
import spikejoule.core.Window;
import spikejoule.core.Workload;
import spikejoule.core.WorkloadRecorder;
import spikejoule.cost.Ledger;

/** Takes every measurement of a sample: its cost, its NeuroBench counts and its read-out. */
record Meter(LedgerRecorder ledger, WorkloadRecorder workload, OutputRecorder output)
    implements Recorder<Meter.Reading> {

  record Reading(Ledger.Entry cost, Workload workload, List<Double> output) {}

  @Override
  public void record(Window window, Activity[] activity) {
    ledger.record(window, activity);
    workload.record(window, activity);
    output.record(window, activity);
  }

  @Override
  public Reading finish() {
    return new Reading(
        ledger.finish(), workload.finish(), DoubleStream.of(output.finish()).boxed().toList());
  }
}
