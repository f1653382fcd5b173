package spikejoule.engine;

import java.util.function.Consumer;
import spikejoule.core.SliceActivity;
import spikejoule.core.Window;

/** One copy of a chip whose cores run in other processes. */
public interface RemoteCores {
  /** Must be called before {@link #begin}. Both consumers may be called on any thread. */
  void connect(Consumer<SliceActivity> reports, Consumer<Throwable> failures);

  void begin(Window window);
}
