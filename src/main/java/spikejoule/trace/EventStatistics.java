package spikejoule.trace;

import java.io.IOException;
import spikejoule.trace.event.EventBatch;
import spikejoule.trace.event.EventStream;
import spikejoule.trace.event.SensorSize;

/** The counts, times and extent of the events added so far. Times are in microseconds. */
final class EventStatistics {
  long events;
  long on;
  long first;
  long last;
  long earliest = Long.MAX_VALUE;
  long latest = Long.MIN_VALUE;
  long stepsBack;

  /** The largest coordinates plus 1. */
  int width;

  int height;

  static EventStatistics of(EventStream stream) throws IOException {
    EventStatistics statistics = new EventStatistics();
    for (EventBatch batch; (batch = stream.next()) != null; ) {
      statistics.add(batch);
    }
    return statistics;
  }

  void add(EventBatch batch) {
    for (int e = 0; e < batch.size(); e++) {
      add(batch, e);
    }
  }

  void add(EventBatch batch, int event) {
    long time = batch.micros(event);
    first = events == 0 ? time : first;
    stepsBack += events++ > 0 && time < last ? 1 : 0;
    last = time;
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    on += batch.polarity(event);
    if (batch.y(event) < EventBatch.ROWS) {
      width = Math.max(width, batch.x(event) + 1);
      height = Math.max(height, batch.y(event) + 1);
    }
  }

  /** Adds the counts and the size of another recording. */
  void include(EventStatistics other) {
    first = events == 0 ? other.first : first;
    last = other.events == 0 ? last : other.last;
    events += other.events;
    on += other.on;
    width = Math.max(width, other.width);
    height = Math.max(height, other.height);
  }

  long span() {
    return events == 0 ? 0 : latest - earliest;
  }

  SensorSize extent() {
    return new SensorSize(Math.max(1, width), Math.max(1, height));
  }
}
