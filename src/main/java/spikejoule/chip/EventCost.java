package spikejoule.chip;

/** The energy and the time that one event takes. */
public record EventCost(double joules, double seconds) {
  public static final EventCost FREE = new EventCost(0, 0);

  public EventCost times(double count) {
    return new EventCost(count * joules, count * seconds);
  }

  public EventCost plus(EventCost other) {
    return new EventCost(joules + other.joules, seconds + other.seconds);
  }
}
