package spikejoule.trace.event;

import java.io.IOException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A source of events that is read one batch at a time. Not thread-safe. */
public interface EventStream {
  /** The next batch, perhaps empty, or null at the end. It is the caller's until the next call. */
  @Nullable EventBatch next() throws IOException;

  /** These events, with each batch passed through {@code change}. */
  default EventStream map(UnaryOperator<EventBatch> change) {
    return () -> {
      EventBatch batch = next();
      return batch == null ? null : change.apply(batch);
    };
  }
}
