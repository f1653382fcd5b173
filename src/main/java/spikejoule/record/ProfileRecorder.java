package spikejoule.record;

import spikejoule.core.CompiledNetwork;
import spikejoule.core.SliceActivity;
import spikejoule.core.Window;
import spikejoule.mapping.search.ActivityProfile;
import spikejoule.network.Network;

/** Adds every spike to an {@link ActivityProfile}. Samples must come one at a time. */
public record ProfileRecorder(CompiledNetwork compiled, ActivityProfile profile)
    implements Recorder<ActivityProfile> {
  @Override
  public void record(Window window, SliceActivity[] activity) {
    for (int step = 0; step < window.steps(); step++) {
      int now = window.firstStep() + step;
      profile.add(Network.INPUT, window.input(), step, now, 0);
      for (SliceActivity done : activity) {
        profile.add(
            compiled.slices().get(done.slice()).population(),
            done.spikes(),
            step,
            now,
            done.updated(step));
      }
    }
    if (window.last()) {
      profile.endSample((long) window.firstStep() + window.steps());
    }
  }

  @Override
  public ActivityProfile finish() {
    return profile;
  }
}
