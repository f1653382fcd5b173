package spikejoule.engine;

import java.util.function.Consumer;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;

/** One copy of a chip whose cores run in other processes. */
public interface RemoteCores {
  /** The network, in the sections that those processes run. */
  CompiledNetwork compiled();

  /** Must be called before {@link #begin}. Both consumers may be called on any thread. */
  void connect(Consumer<SectionActivity> reports, Consumer<Throwable> failures);

  void begin(Window window);
}
