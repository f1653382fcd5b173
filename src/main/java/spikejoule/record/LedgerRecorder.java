package spikejoule.record;

import spikejoule.core.SliceActivity;
import spikejoule.core.Window;
import spikejoule.cost.Ledger;

/** Counts each step's events in a {@link Ledger}, which gives the sample's cost. */
public record LedgerRecorder(Ledger ledger, boolean inputIsSpikes)
    implements Recorder<Ledger.SampleCost> {
  @Override
  public void record(Window window, SliceActivity[] activity) {
    for (int step = 0; step < window.steps(); step++) {
      record(window, activity, step);
    }
  }

  public void record(Window window, SliceActivity[] activity, int step) {
    if (inputIsSpikes) {
      ledger.input(window.input(), step);
    }
    for (SliceActivity done : activity) {
      ledger.group(done.slice(), done, step);
    }
    ledger.endStep(
        window.last() && step == window.steps() - 1, window.micros().applyAsLong(step) / 1e6);
  }

  @Override
  public Ledger.SampleCost finish() {
    return ledger.endSample();
  }
}
