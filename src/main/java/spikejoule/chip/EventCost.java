package spikejoule.chip;

/** What one event costs. */
public record EventCost(double joules, double seconds) {
  public static final EventCost FREE = new EventCost(0, 0);

  public EventCost times(double count) {
    return new EventCost(count * joules, count * seconds);
  }

  public EventCost plus(EventCost other) {
    return new EventCost(joules + other.joules, seconds + other.seconds);
  }
}
