package spikejoule.trace;

import java.util.Arrays;
import java.util.function.Consumer;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * Counts events per time bin as tonic's ToFrame does: bins start at the first event, there is at
 * least one, and a last bin that the recording does not fill is dropped.
 */
final class BinnedEvents implements Frames {
  /** Real recordings hold a few stray events. More than this share means another camera. */
  private static final double STRAY_SHARE = 0.01;

  /** The bin in the high half and the input's index in the low half, in order of bin. */
  private final long[] keys;

  private final long steps;
  private int size;
  private int position;
  private long step;

  BinnedEvents(Events events, Sensor sensor, long binMicros, Consumer<String> warnings) {
    long first = Long.MAX_VALUE;
    long last = 0;
    int backwards = 0;
    int width = 0;
    int height = 0;
    for (int e = 0; e < events.size(); e++) {
      backwards += e > 0 && events.micros(e) < events.micros(e - 1) ? 1 : 0;
      first = Math.min(first, events.micros(e));
      last = Math.max(last, events.micros(e));
      width = Math.max(width, events.x(e) + 1);
      height = Math.max(height, events.y(e) + 1);
    }
    steps = Math.max(1, (last - first) / binMicros);
    Limit.STEPS.check(steps);
    keys = new long[events.size()];
    for (int e = 0; e < events.size(); e++) {
      if (events.x(e) < sensor.width() && events.y(e) < sensor.height()) {
        int index = sensor.index(events.x(e), events.y(e), events.polarity(e));
        keys[size++] = ((events.micros(e) - first) / binMicros) << 32 | index;
      }
    }
    if (backwards > 0) {
      Arrays.sort(keys, 0, size);
    }

    int outside = events.size() - size;
    Sensor seen = new Sensor(width, height);
    if (outside > Math.max(1, STRAY_SHARE * events.size()) || (outside > 0 && size == 0)) {
      throw new BadInputException(
          "the recording spans "
              + seen
              + " pixels and the model takes "
              + sensor
              + " ("
              + outside
              + " of "
              + events.size()
              + " events lie outside); is it an N-MNIST-style file for this model?");
    } else if (outside > 0) {
      warnings.accept(
          Words.count(outside, "event") + " outside the model's " + sensor + " pixels dropped");
    } else if (2 * width <= sensor.width() && 2 * height <= sensor.height()) {
      warnings.accept("the recording spans only " + seen + " of the model's " + sensor + " pixels");
    }
    if (backwards > 0) {
      warnings.accept(
          "time steps back " + Words.count(backwards, "time") + "; the events were sorted");
    }
  }

  @Override
  public boolean graded() {
    return false;
  }

  @Override
  public boolean hasNext() {
    return step < steps;
  }

  @Override
  public void next(Sink sink) {
    int end = position;
    while (end < size && keys[end] >>> 32 == step) {
      end++;
    }
    Arrays.sort(keys, position, end);
    while (position < end) {
      int start = position;
      while (position < end && keys[position] == keys[start]) {
        position++;
      }
      sink.accept((int) keys[start], position - start);
    }
    step++;
  }
}
