package spikejoule.chip;

/** What one event costs. */
public record Cost(double joules, double seconds) {
  public static final Cost FREE = new Cost(0, 0);

  public Cost times(double count) {
    return new Cost(count * joules, count * seconds);
  }

  public Cost plus(Cost other) {
    return new Cost(joules + other.joules, seconds + other.seconds);
  }
}
