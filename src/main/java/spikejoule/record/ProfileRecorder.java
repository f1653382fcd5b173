package spikejoule.record;

import spikejoule.core.Activity;
import spikejoule.core.Circuit;
import spikejoule.core.Window;
import spikejoule.mapping.search.Profile;
import spikejoule.network.Network;

/** Enters every spike in a profile. Samples must come one at a time. */
public record ProfileRecorder(Circuit circuit, Profile profile) implements Recorder<Profile> {
  @Override
  public void record(Window window, Activity[] activity) {
    for (int step = 0; step < window.steps(); step++) {
      int now = window.firstStep() + step;
      profile.add(Network.INPUT, window.input(), step, now, 0);
      for (Activity done : activity) {
        profile.add(
            circuit.slices().get(done.slice()).population(),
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
  public Profile finish() {
    return profile;
  }
}
