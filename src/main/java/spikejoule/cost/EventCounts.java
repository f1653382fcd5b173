package spikejoule.cost;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;

/** The event counts of one sample or many, from which a report's counts follow. Not thread-safe. */
public final class EventCounts {
  final long[] updates;
  final long[] spikes;
  final long[] routeSpikes;
  long inputSpikes;
  long steps;
  boolean graded;

  public EventCounts(Wiring wiring) {
    this(
        new long[wiring.groups().size()],
        new long[wiring.groups().size()],
        new long[wiring.routes().size()]);
  }

  @JsonCreator
  private EventCounts(
      @JsonProperty("updates") long[] updates,
      @JsonProperty("spikes") long[] spikes,
      @JsonProperty("routeSpikes") long[] routeSpikes) {
    this.updates = updates;
    this.spikes = spikes;
    this.routeSpikes = routeSpikes;
  }

  public void add(EventCounts other) {
    Arrays.setAll(updates, i -> updates[i] + other.updates[i]);
    Arrays.setAll(spikes, i -> spikes[i] + other.spikes[i]);
    Arrays.setAll(routeSpikes, i -> routeSpikes[i] + other.routeSpikes[i]);
    inputSpikes += other.inputSpikes;
    steps += other.steps;
    graded |= other.graded;
  }

  public long inputSpikes() {
    return inputSpikes;
  }

  public long steps() {
    return steps;
  }

  /** Whether any spike carried a real value. */
  public boolean graded() {
    return graded;
  }
}
