package spikejoule.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The time at which a sample starts, on its recording's clock.
 *
 * @param segments the labelled stretches of that clock
 */
public record Timeline(long startMicros, List<Segment> segments) {
  static final Timeline NONE = new Timeline(0, List.of());

  /** From {@code startMicros} up to {@code endMicros}. */
  public record Segment(String label, long startMicros, long endMicros) {}

  public @Nullable String labelAt(long micros) {
    return segments.stream()
        .filter(s -> s.startMicros() <= micros && micros < s.endMicros())
        .map(Segment::label)
        .findFirst()
        .orElse(null);
  }
}
