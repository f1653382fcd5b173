package spikejoule.record;

import spikejoule.core.Window;
import spikejoule.cost.GroupActivity;
import spikejoule.cost.Ledger;

/** Counts each step's events in a {@link Ledger}, which gives the sample's cost. */
public record LedgerRecorder(Ledger ledger, boolean inputIsSpikes) {
  /** Records one step of a window. The slices come from {@link SliceActivities}. */
  public void record(Window window, GroupActivity[] slices, int step) {
    if (inputIsSpikes) {
      ledger.input(window.input(), step);
    }
    for (int slice = 0; slice < slices.length; slice++) {
      ledger.group(slice, slices[slice], step);
    }
    ledger.endStep(
        window.last() && step == window.steps() - 1, window.micros().applyAsLong(step) / 1e6);
  }

  public Ledger.SampleCost finish() {
    return ledger.endSample();
  }
}
