package spikejoule.record;

import java.util.Arrays;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Section;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;
import spikejoule.mapping.search.ActivityProfile;
import spikejoule.network.Network;

/** Adds every spike to an {@link ActivityProfile}. Samples must come one at a time. */
public record ProfileRecorder(CompiledNetwork compiled, ActivityProfile profile)
    implements Recorder<ActivityProfile> {
  @Override
  public void record(Window window, SectionActivity[] activity) {
    for (int step = 0; step < window.steps(); step++) {
      int now = window.firstStep() + step;
      profile.add(Network.INPUT, window.input(), step, now, 0);
      for (SectionActivity done : activity) {
        Section section = compiled.sections().get(done.section());
        int slices = section.slices().length;
        int updated = Arrays.stream(done.updated(), step * slices, (step + 1) * slices).sum();
        profile.add(section.population(), done.spikes(), step, now, updated);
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
