package spikejoule.trace.event;

import org.jspecify.annotations.Nullable;

/**
 * An event file whose header has been read.
 *
 * @param sensor null if the file does not state its size
 * @param polarised false for sound, whose events are all OFF
 * @param audio whether the events are channels in one row
 */
public record Recording(
    String format,
    @Nullable SensorSize sensor,
    boolean polarised,
    boolean audio,
    EventStream events) {
  /** A recording from a camera. */
  Recording(String format, @Nullable SensorSize sensor, EventStream events) {
    this(format, sensor, true, false, events);
  }
}
