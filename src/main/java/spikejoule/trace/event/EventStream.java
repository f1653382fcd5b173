package spikejoule.trace.event;

import java.io.IOException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Events, a batch at a time. */
public interface EventStream {
  /** Null at the end. A batch may be empty. The caller may change it, until the next call. */
  @Nullable EventBatch next() throws IOException;

  /** These events, with each batch passed through {@code change}. */
  default EventStream map(UnaryOperator<EventBatch> change) {
    return () -> {
      EventBatch batch = next();
      return batch == null ? null : change.apply(batch);
    };
  }
}
