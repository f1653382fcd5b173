package spikejoule.core;

import org.jspecify.annotations.Nullable;
import spikejoule.neuron.Port;

/** An {@link Inlet} whose table is built only in the process that holds its slice. */
final class Intake {
  private final Cut cut;
  private final Port port;
  private final int lag;
  private final int[] feeders;
  private final boolean interleaved;
  private final @Nullable Band band;
  private @Nullable Inlet inlet;

  /** The last three are as for an inlet. */
  Intake(Cut cut, Port port, int lag, int[] feeders, boolean interleaved, @Nullable Band band) {
    this.band = band;
    this.cut = cut;
    this.port = port;
    this.lag = lag;
    this.feeders = feeders;
    this.interleaved = interleaved;
  }

  Port port() {
    return port;
  }

  /** How many steps after a spike its last synapse acts. */
  int reach() {
    return lag + cut.longestDelay();
  }

  /** The memory that its table has yet to take. */
  synchronized long bytes() {
    return inlet == null ? cut.bytes() : 0;
  }

  synchronized Inlet inlet() {
    if (inlet == null) {
      inlet = new Inlet(cut.table(), port, lag, feeders, interleaved, band);
    }
    return inlet;
  }
}
