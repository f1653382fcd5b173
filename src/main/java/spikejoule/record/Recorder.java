package spikejoule.record;

import org.jspecify.annotations.Nullable;
import spikejoule.core.LearningSignal;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;
import spikejoule.trace.Sample;
import spikejoule.trace.Timeline;

/**
 * Watches samples run, one after another, and makes a result of each. Used by one thread at a time.
 */
public interface Recorder<R> {
  /** Called before a sample's first window. */
  default void begin(Sample sample, Timeline timeline) {}

  /**
   * Takes the windows in order, each with every section's activity in the order of their numbers.
   */
  void record(Window window, SectionActivity[] activity);

  /** What a learning layer is told before its next window. */
  default @Nullable LearningSignal signal() {
    return null;
  }

  /** Called after a sample's last window. */
  R finish();
}
